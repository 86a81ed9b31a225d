// Reads a request from the editor's documents and settings.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import { inputsOf } from "./inputs";
import { dataFile, type Model, type Question, type Request } from "./request";

/** The document at `target` if that is a URI, or else the model that the user is looking at. */
export async function chosenDocument(target: unknown): Promise<vscode.TextDocument | undefined> {
  if (target instanceof vscode.Uri) return vscode.workspace.openTextDocument(target);
  // The Output panel counts as the active editor while it has the focus.
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document.languageId === "fdm")?.document;
}

export function requestFor(question: Question, document: vscode.TextDocument): Request {
  const shared = vscode.workspace.getConfiguration("fdm");
  const own = vscode.workspace.getConfiguration("fdm.solve", document.uri);
  return {
    question,
    model: modelOf(document),
    defines: { ...shared.get<Request["defines"]>("defines") },
    data: strings(shared.get("data")),
    blank: shared.get<number | null>("blank", null),
    timeLimit: own.get("timeLimit", 0),
    extraArguments: strings(own.get("arguments")),
    maxLines: own.get("maxLines", 2000),
  };
}

/** The names of the model's imports and data files that have unsaved changes. fdmc reads them from the disk. */
export function unsavedInputs(document: vscode.TextDocument, { model, data }: Request): string[] {
  const unsaved = vscode.workspace.textDocuments.filter((other) => other !== document && other.isDirty);
  if (unsaved.length === 0) return [];
  const inputs = inputsOf(document.getText(), model.directory);
  for (const entry of data) inputs.add(dataFile(entry, model).file);
  return unsaved.filter(({ fileName }) => inputs.has(fileName)).map(({ fileName }) => path.basename(fileName));
}

function modelOf(document: vscode.TextDocument): Model {
  const { uri, fileName } = document;
  if (uri.scheme === "file" && !document.isDirty && existsSync(fileName)) {
    return { name: fileName, directory: path.dirname(fileName), unsavedText: undefined };
  }
  const directories = [
    ...(path.isAbsolute(fileName) ? [path.dirname(fileName)] : []),
    ...(vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
  ];
  return { name: fileName, directory: directories.find(existsSync) ?? homedir(), unsavedText: document.getText() };
}

/** VS Code does not hold a setting to its declared type, and a lone string is an easy slip. */
function strings(setting: unknown): string[] {
  return [setting ?? []].flat().map(String);
}
