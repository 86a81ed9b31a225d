// A panel beside the editor that shows the solutions of the model in view, and follows its edits.

import { randomUUID } from "node:crypto";
import * as path from "node:path";
import * as vscode from "vscode";

import type { LanguageServer } from "../server";
import type { Answer, FromPage, ToPage } from "./protocol";
import { shell } from "./shell";

export class SolutionPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private model: vscode.TextDocument | undefined;
  /** The solution that is asked for. */
  private index = 0;
  /** Cancels the latest request. */
  private asking = new vscode.CancellationTokenSource();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly server: LanguageServer,
  ) {
    this.subscriptions = [
      server.onSolutionsChanged(({ uri, isSettled }) => {
        if (uri.toString() !== this.model?.uri.toString()) return;
        if (!isSettled) this.index = 0;
        void this.update(!isSettled);
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (this.panel && editor?.document.languageId === "fdm") this.follow(editor.document);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.model) void this.update(true);
      }),
    ];
  }

  show(model: vscode.TextDocument): void {
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.open();
    this.follow(model);
  }

  dispose(): void {
    this.panel?.dispose();
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private open(): vscode.WebviewPanel {
    const files = vscode.Uri.joinPath(this.extensionUri, "dist");
    const panel = vscode.window.createWebviewPanel(
      "fdm.solutions",
      "Solutions",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [files] },
    );
    const address = (name: string): string => panel.webview.asWebviewUri(vscode.Uri.joinPath(files, name)).toString();
    panel.webview.html = shell({ script: address("page.js"), style: address("page.css") }, randomUUID());
    // A page is loaded anew, and says that it is ready, each time that it comes into view.
    panel.webview.onDidReceiveMessage((message: FromPage) => {
      if (message.kind === "step") this.index = message.index;
      void this.update(true);
    });
    panel.onDidDispose(() => {
      this.asking.cancel();
      this.panel = this.model = undefined;
    });
    return panel;
  }

  private follow(model: vscode.TextDocument): void {
    if (!this.panel || model === this.model) return;
    [this.model, this.index] = [model, 0];
    this.panel.title = `Solutions of ${path.basename(model.fileName)}`;
    void this.update(true);
  }

  private async update(isOutOfDate: boolean): Promise<void> {
    this.asking.cancel();
    if (!this.panel?.visible || !this.model) return;
    this.asking = new vscode.CancellationTokenSource();
    const { token } = this.asking;
    if (isOutOfDate) this.tell({ kind: "waiting" });
    const answer = await this.server.solution(this.model, this.index, token).catch((error: unknown) => {
      return without(error instanceof Error ? error.message : String(error));
    });
    // An edit has overtaken the request, and the server's word of that brings the next.
    if (token.isCancellationRequested || answer === "modified") return;
    this.index = answer?.solution?.index ?? 0;
    this.tell({ kind: "answer", answer: answer ?? without("the model is not open") });
  }

  private tell(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}

function without(summary: string): Answer {
  return { summary, solution: null, grids: [] };
}
