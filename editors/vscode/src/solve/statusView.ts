// Shows that a search is running, and offers to stop it.

import * as vscode from "vscode";

import type { Request } from "./request";
import type { SearchView } from "./view";

export class StatusView implements SearchView, vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("search", vscode.StatusBarAlignment.Left);
  private clock: NodeJS.Timeout | undefined;

  constructor() {
    this.item.name = "FDM Search";
    this.item.command = "fdm.stop";
  }

  begin({ question, model }: Request): void {
    const started = performance.now();
    const tick = (): void => {
      const seconds = Math.round((performance.now() - started) / 1000);
      this.item.text = `$(loading~spin) ${question === "count" ? "Counting" : "Solving"} ${seconds} s $(debug-stop)`;
    };
    tick();
    this.clock = setInterval(tick, 1000);
    this.item.tooltip = `Stop the search of ${model.name}, and print the best found`;
    this.item.show();
    void vscode.commands.executeCommand("setContext", "fdm.solving", true);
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
