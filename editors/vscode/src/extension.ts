// Connects the parts to VS Code's commands and events.

import * as vscode from "vscode";

import { SolutionPanel } from "./panel/panel";
import { LanguageServer } from "./server";
import { chosenDocument } from "./solve/documents";
import { OutputView } from "./solve/outputView";
import { Solver } from "./solve/solver";
import { StatusView } from "./solve/statusView";

let server: LanguageServer | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const languageServer = new LanguageServer(context);
  const output = new OutputView();
  const status = new StatusView();
  const solver = new Solver(context, [output, status]);
  const panel = new SolutionPanel(context.extensionUri, languageServer);

  // A menu passes the file that it belongs to; the palette and a key pass nothing.
  const commands: Record<string, (model?: unknown) => unknown> = {
    "fdm.solve": (model) => solver.ask("solve", model),
    "fdm.solveAll": (model) => solver.ask("all", model),
    "fdm.count": (model) => solver.ask("count", model),
    "fdm.stop": solver.stop.bind(solver),
    "fdm.showSolutions": (model) => withModel(model, panel.show.bind(panel)),
    "fdm.fadeRedundant": (model) => withModel(model, languageServer.fadeRedundant.bind(languageServer)),
    "fdm.showResults": output.reveal.bind(output),
    "fdm.restartServer": () => languageServer.restart(),
  };

  context.subscriptions.push(
    solver,
    output,
    status,
    panel,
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

async function withModel(target: unknown, use: (model: vscode.TextDocument) => unknown): Promise<void> {
  const model = await chosenDocument(target);
  if (model === undefined) void vscode.window.showInformationMessage("Open an FDM model first.");
  else await use(model);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
