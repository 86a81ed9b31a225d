// Shows that a search is running and how far it has come, and offers to stop it.

import * as vscode from "vscode";

import type { Report, Request } from "./request";
import type { SearchView } from "./view";

export class StatusView implements SearchView, vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("search", vscode.StatusBarAlignment.Left);
  private progress = "";
  private clock: NodeJS.Timeout | undefined;

  constructor() {
    this.item.name = "FDM Search";
    this.item.command = "fdm.stop";
  }

  begin({ question, model }: Request): void {
    const started = performance.now();
    this.progress = "";
    const tick = (): void => {
      const seconds = Math.round((performance.now() - started) / 1000);
      this.item.text = `$(loading~spin) ${question === "count" ? "Counting" : "Solving"} ${seconds} s${this.progress} $(debug-stop)`;
    };
    tick();
    this.clock = setInterval(tick, 250);
    this.item.tooltip = `Stop the search of ${model.name}, and print the best found`;
    this.item.show();
    void vscode.commands.executeCommand("setContext", "fdm.solving", true);
  }

  hear(report: Report): void {
    // A goal's text could hold `$(name)`, which would be an icon.
    if (report.kind === "progress") this.progress = `: ${report.value.replaceAll("$(", "$ (")}`;
  }

  end(): void {
    clearInterval(this.clock);
    this.item.hide();
    void vscode.commands.executeCommand("setContext", "fdm.solving", false);
  }

  dispose(): void {
    clearInterval(this.clock);
    this.item.dispose();
  }
}
