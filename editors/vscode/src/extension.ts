// Connects the parts to VS Code's commands and events.

import * as vscode from "vscode";

import { LanguageServer } from "./server";
import { OutputView } from "./solve/outputView";
import { Solver } from "./solve/solver";
import { StatusView } from "./solve/statusView";

let server: LanguageServer | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const languageServer = new LanguageServer(context);
  const output = new OutputView();
  const status = new StatusView();
  const solver = new Solver(context, [output, status]);

  // A menu passes the file that it belongs to; the palette and a key pass nothing.
  const commands: Record<string, (model?: unknown) => unknown> = {
    "fdm.solve": (model) => solver.ask("solve", model),
    "fdm.solveAll": (model) => solver.ask("all", model),
    "fdm.count": (model) => solver.ask("count", model),
    "fdm.stop": solver.stop.bind(solver),
    "fdm.showResults": output.reveal.bind(output),
    "fdm.restartServer": () => languageServer.restart(),
  };

  context.subscriptions.push(
    solver,
    output,
    status,
    ...Object.entries(commands).map(([name, command]) => vscode.commands.registerCommand(name, command)),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("fdm.path")) await languageServer.restart();
      else if (change.affectsConfiguration("fdm")) await languageServer.sendSettings();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => languageServer.restart()),
  );

  server = languageServer;
  void languageServer.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
