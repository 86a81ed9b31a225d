// Reads a request from the editor's documents and settings.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import type { Model, Question, Request } from "./request";

export function requestFor(question: Question, document: vscode.TextDocument): Request {
  const own = vscode.workspace.getConfiguration("fdm.solve", document.uri);
  const unsaved = vscode.workspace.textDocuments.filter((other) => other.isDirty && other.uri.scheme === "file");
  return {
    question,
    model: modelOf(document),
    settings: vscode.workspace.getConfiguration().get("fdm") ?? {},
    unsaved: Object.fromEntries(unsaved.map((other) => [other.fileName, other.getText()])),
    timeLimit: own.get("timeLimit", 0),
    extraArguments: strings(own.get("arguments")),
    maxLines: own.get("maxLines", 2000),
  };
}

function modelOf(document: vscode.TextDocument): Model {
  const { fileName } = document;
  const directories = [
    ...(path.isAbsolute(fileName) ? [path.dirname(fileName)] : []),
    ...(vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
  ];
  return { name: fileName, directory: directories.find(existsSync) ?? homedir(), text: document.getText() };
}

/** VS Code does not hold a setting to its declared type, and a lone string is an easy slip. */
function strings(setting: unknown): string[] {
  return [setting ?? []].flat().map(String);
}
