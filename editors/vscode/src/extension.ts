// Connects the parts to VS Code's commands and events.

import * as vscode from "vscode";

import { Models } from "./models";
import { SolutionPanel } from "./panel/panel";
import { LanguageServer } from "./server";
import { OutputView } from "./solve/outputView";
import { Solver } from "./solve/solver";
import { StatusView } from "./solve/statusView";

let server: LanguageServer | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const languageServer = new LanguageServer(context);
  const output = new OutputView();
  const status = new StatusView();
  const models = new Models(languageServer);
  const solver = new Solver(context, [output, status, { hear: languageServer.passOn.bind(languageServer) }]);
  const panel = new SolutionPanel(context.extensionUri, languageServer, models);

  // A menu passes the file that it belongs to; the palette and a key pass nothing.
  const onModel = (use: (model: vscode.TextDocument) => unknown) => async (target?: unknown): Promise<void> => {
    const model = await models.chosen(target);
    if (model !== undefined) await use(model);
  };
  const commands: Record<string, (target?: unknown) => unknown> = {
    "fdm.solve": onModel((model) => solver.ask("solve", model)),
    "fdm.solveAll": onModel((model) => solver.ask("all", model)),
    "fdm.count": onModel((model) => solver.ask("count", model)),
    "fdm.stop": solver.stop.bind(solver),
    "fdm.showSolutions": onModel(panel.show.bind(panel)),
    "fdm.fadeRedundant": onModel(async (model) => {
      // The fading is seen only in the model's own editor.
      await vscode.window.showTextDocument(model, { preview: false });
      await languageServer.fadeRedundant(model);
    }),
    "fdm.showResults": output.reveal.bind(output),
    "fdm.restartServer": () => languageServer.restart(),
  };

  context.subscriptions.push(
    solver,
    output,
    status,
    panel,
    models,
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
