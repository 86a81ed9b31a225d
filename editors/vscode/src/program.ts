// Finds fdmc from the editor's settings, and helps the user when that fails.

import { homedir } from "node:os";
import * as vscode from "vscode";

import { locate } from "./locate";

/** The path of fdmc. If there is none, the user has been told why. */
export function findProgram(context: vscode.ExtensionContext): string | undefined {
  const located = locate({
    // In an untrusted workspace VS Code gives only the user's own value, as package.json restricts this setting.
    configured: vscode.workspace.getConfiguration("fdm").get<string | null>("path") ?? "",
    extensionDirectory: context.extensionPath,
    home: homedir(),
    searchPath: process.env.PATH ?? "",
    workspaceFolder: vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === "file")?.uri.fsPath,
    isTrusted: vscode.workspace.isTrusted,
  });
  if ("program" in located) return located.program;
  void reportProgramProblem(located.problem);
  return undefined;
}

/** Shows an error with a button that leads to the setting. */
export async function reportProgramProblem(problem: string): Promise<void> {
  // A notification would turn `[text](command:...)` in a path into a link.
  const choice = await vscode.window.showErrorMessage(problem.replaceAll("](", "] ("), "Open Setting");
  if (choice !== undefined) await vscode.commands.executeCommand("workbench.action.openSettings", "fdm.path");
}
