// A panel beside the editor that shows the solutions of the model in view, and follows its edits.

import { randomUUID } from "node:crypto";
import * as path from "node:path";
import * as vscode from "vscode";

import type { Models } from "../models";
import type { LanguageServer } from "../server";
import { type FromPage, type Kept, type Obstacle, type ToPage, without } from "./protocol";
import { shell } from "./shell";

const VIEW_TYPE = "fdm.solutions";

export class SolutionPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private model: vscode.Uri | undefined;
  /** The solution that is asked for. */
  private index = 0;
  private width: number | undefined;
  /** Those that the page lists. */
  private obstacles: readonly Obstacle[] = [];
  /** Cancels the latest request. */
  private asking = new vscode.CancellationTokenSource();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly server: LanguageServer,
    models: Models,
  ) {
    this.subscriptions = [
      server.onSolutionsChanged(({ uri, isSettled }) => {
        if (uri.toString() !== this.model?.toString()) return;
        if (!isSettled) this.index = 0;
        void this.update(!isSettled);
      }),
      models.onUsed((model) => void this.follow(model)),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, kept: Kept | undefined) => {
          // A panel that was out of sight at the reload comes back only when it is looked at.
          this.panel?.dispose();
          this.furnish(panel);
          if (kept?.model !== undefined) models.use(vscode.Uri.parse(kept.model));
          return Promise.resolve();
        },
      }),
    ];
  }

  async show(model: vscode.TextDocument): Promise<void> {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.panel) this.panel.reveal(undefined, true);
    else this.furnish(vscode.window.createWebviewPanel(VIEW_TYPE, "Solutions", beside));
    await this.follow(model.uri);
  }

  /** The panel itself stays, so that VS Code brings it back after a reload. */
  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private furnish(panel: vscode.WebviewPanel): void {
    const files = vscode.Uri.joinPath(this.extensionUri, "dist");
    const address = (name: string): string => panel.webview.asWebviewUri(vscode.Uri.joinPath(files, name)).toString();
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [files] };
    panel.webview.html = shell({ script: address("page.js"), style: address("page.css") }, randomUUID());
    // A page is loaded anew, and says that it is ready, each time that it comes into view.
    panel.webview.onDidReceiveMessage((message: FromPage) => {
      if (message.kind === "reveal") return this.reveal(this.obstacles[message.obstacle]);
      if (message.kind === "step") this.index = message.index;
      else this.width = message.width;
      return this.update(message.kind !== "resized");
    });
    panel.onDidDispose(() => {
      this.asking.cancel();
      this.panel = this.model = undefined;
      void this.server.follow(undefined);
    });
    this.panel = panel;
  }

  private async follow(model: vscode.Uri): Promise<void> {
    if (!this.panel || model.toString() === this.model?.toString()) return;
    [this.model, this.index] = [model, 0];
    this.panel.title = `Solutions of ${path.posix.basename(model.path)}`;
    await this.server.follow(model);
    await this.update(true);
  }

  private async update(isOutOfDate: boolean): Promise<void> {
    this.asking.cancel();
    if (!this.panel?.visible || !this.model) return;
    this.asking = new vscode.CancellationTokenSource();
    const [{ token }, model] = [this.asking, this.model.toString()];
    if (isOutOfDate) this.tell({ kind: "waiting", model });
    const wanted = { index: this.index, width: this.width };
    const answer = await this.server.solution(this.model, wanted, token).catch((error: unknown) => {
      return without(error instanceof Error ? error.message : String(error));
    });
    // An edit has overtaken the request, and the server's word of that brings the next.
    if (token.isCancellationRequested || answer === "modified") return;
    [this.index, this.obstacles] = [answer?.solution?.index ?? 0, answer?.obstacles ?? []];
    this.tell({ kind: "answer", model, answer: answer ?? without("the model is neither open nor saved") });
  }

  /** Shows the place where its file is in view, or else beside the panel. */
  private async reveal(obstacle: Obstacle | undefined): Promise<void> {
    if (obstacle === undefined) return;
    const [uri, { start, end }] = [vscode.Uri.parse(obstacle.uri), obstacle.range];
    const inView = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
    const free = this.panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    await vscode.window.showTextDocument(uri, { viewColumn: inView?.viewColumn ?? free, selection });
  }

  private tell(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}
