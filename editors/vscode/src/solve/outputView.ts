// The latest search's text, in the Output panel.

import * as path from "node:path";
import * as vscode from "vscode";

import type { Question, Request } from "./request";
import type { Ending } from "./run";
import type { SearchView } from "./view";

const HEADINGS: Record<Question, string> = {
  solve: "Solving",
  all: "Finding all solutions of",
  count: "Counting the solutions of",
};

export class OutputView implements SearchView, vscode.Disposable {
  private readonly channel = vscode.window.createOutputChannel("FDM", "fdm-results");

  begin({ question, model }: Request): void {
    this.channel.replace(`% ${HEADINGS[question]} ${path.basename(model.name)}\n`);
    this.reveal();
  }

  append(text: string): void {
    this.channel.append(text);
  }

  end(_ending: Ending, seconds: number): void {
    this.channel.appendLine(`% ${seconds.toFixed(2)} s`);
  }

  /** Leaves the focus in the editor. */
  reveal(): void {
    this.channel.show(true);
  }

  dispose(): void {
    this.channel.dispose();
  }
}
