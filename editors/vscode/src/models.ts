// Which model a command means, when the focus is in a data file, the Output panel or the panel of solutions.

import * as vscode from "vscode";

import type { LanguageServer } from "./server";

export class Models implements vscode.Disposable {
  /** The imports and data files of each model by its URI, with the model last used at the end. */
  private readonly inputs = new Map<string, readonly string[]>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  /** Fires when the user turns to a model, or to its data. */
  readonly onUsed = this.changes.event;
  private readonly subscriptions: vscode.Disposable[];

  constructor(server: LanguageServer) {
    this.subscriptions = [
      vscode.window.onDidChangeActiveTextEditor(this.look.bind(this)),
      // A change of language closes a document and opens it again.
      vscode.workspace.onDidOpenTextDocument(this.look.bind(this)),
      vscode.workspace.onDidCloseTextDocument(({ uri, isUntitled }) => isUntitled && this.inputs.delete(uri.toString())),
      server.onSolutionsChanged(({ uri, isSettled, inputs }) => {
        if (!isSettled || !this.inputs.has(uri.toString())) return;
        this.inputs.set(uri.toString(), inputs.map(String));
        this.offerCommands();
      }),
    ];
    this.look();
  }

  /** The model at `target`, or the one that reads that file, or else the one last used. It tells the user if there is none. */
  async chosen(target: unknown): Promise<vscode.TextDocument | undefined> {
    const named = target instanceof vscode.Uri ? await opened(target) : undefined;
    const other = this.readerOf(named?.uri) ?? [...this.inputs.keys()].at(-1);
    const fallback = async (): Promise<vscode.TextDocument | undefined> =>
      other === undefined
        ? vscode.window.visibleTextEditors.map(({ document }) => document).find(isModel)
        : opened(vscode.Uri.parse(other));
    const model = named !== undefined && isModel(named) ? named : await fallback();
    if (model === undefined) void vscode.window.showInformationMessage("Open an FDM model first.");
    else this.use(model.uri);
    return model;
  }

  /** Makes a model the one last used. */
  use(model: vscode.Uri): void {
    const key = model.toString();
    const inputs = this.inputs.get(key) ?? [];
    this.inputs.delete(key);
    this.inputs.set(key, inputs);
    this.offerCommands();
    this.changes.fire(model);
  }

  dispose(): void {
    this.changes.dispose();
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private look(): void {
    const document = vscode.window.activeTextEditor?.document;
    const reader = this.readerOf(document?.uri);
    if (document !== undefined && isModel(document)) this.use(document.uri);
    else if (reader !== undefined) this.use(vscode.Uri.parse(reader));
  }

  private readerOf(file: vscode.Uri | undefined): string | undefined {
    return [...this.inputs].reverse().find(([, inputs]) => file !== undefined && inputs.includes(file.toString()))?.[0];
  }

  /** The menus and the key ask for these. */
  private offerCommands(): void {
    const paths = [...this.inputs.values()].flat().map((input) => vscode.Uri.parse(input).fsPath);
    void vscode.commands.executeCommand("setContext", "fdm.hasModel", true);
    void vscode.commands.executeCommand("setContext", "fdm.inputs", paths);
  }
}

function isModel(document: vscode.TextDocument): boolean {
  return document.languageId === "fdm";
}

/** Nothing if the file has gone. */
function opened(uri: vscode.Uri): Thenable<vscode.TextDocument | undefined> {
  return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
}
