// Runs `fdmc lsp`, and keeps it in step with the settings.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  ExecuteCommandRequest,
  LanguageClient,
  LSPErrorCodes,
  ResponseError,
  RevealOutputChannelOn,
  type StaticFeature,
  TextDocumentSyncKind,
} from "vscode-languageclient/node";

import type { Answer, Change, Wanted } from "./panel/protocol";
import { findProgram, reportProgramProblem } from "./program";
import type { Report } from "./solve/request";

const PROBE_MILLISECONDS = 20_000;

export class LanguageServer {
  private readonly log = vscode.window.createOutputChannel("FDM Language Server", { log: true });
  private client: LanguageClient | undefined;
  /** Starts and stops wait for each other, so that there are never two servers. */
  private transition: Promise<void> = Promise.resolve();
  /** The model in the panel. A server that starts anew has to be told again. */
  private followed: vscode.Uri | undefined;
  private readonly changes = new vscode.EventEmitter<{ uri: vscode.Uri; isSettled: boolean; inputs: vscode.Uri[] }>();
  /** Fires when the search of a model starts anew, and when it is over. */
  readonly onSolutionsChanged = this.changes.event;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.changes);
  }

  /** Starts the server, in place of any that is running. */
  restart(): Promise<void> {
    this.transition = this.stop().then(() => this.start());
    return this.transition;
  }

  stop(): Promise<void> {
    this.transition = this.transition.then(async () => {
      const client = this.client;
      this.client = undefined;
      await client?.dispose().catch((error: unknown) => {
        this.log.warn(`The server did not stop cleanly: ${String(error)}`);
      });
    });
    return this.transition;
  }

  async sendSettings(): Promise<void> {
    await this.transition;
    if (this.client?.isRunning()) {
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: settings() });
    }
  }

  /** Has the server keep a model while it is not open. */
  async follow(model: vscode.Uri | undefined): Promise<void> {
    this.followed = model;
    await this.transition;
    await this.sendFollowed();
  }

  /** Gives the server a search's result, for the lens and the panel. */
  passOn(report: Report, model: vscode.Uri): void {
    if (report.kind !== "result" || !this.client?.isRunning()) return;
    void this.client.sendNotification("fdm/solved", { textDocument: identifier(this.client, model), result: report.value });
  }

  /** A model's solution at a position, `null` if there is no such model, or "modified" if an edit came first. */
  async solution(model: vscode.Uri, wanted: Wanted, token: vscode.CancellationToken): Promise<Answer | null | "modified"> {
    const client = await this.running();
    const params = { textDocument: identifier(client, model), ...wanted };
    return client.sendRequest<Answer | null>("fdm/solution", params, token).catch(modified);
  }

  /** The server fades them, and tells the user what it found. */
  async fadeRedundant(model: vscode.TextDocument): Promise<void> {
    const client = await this.running();
    const command = { command: "fdm.redundant", arguments: [client.code2ProtocolConverter.asUri(model.uri)] };
    const progress = { location: vscode.ProgressLocation.Window, title: "Looking for redundant constraints" };
    await vscode.window.withProgress(progress, () => client.sendRequest(ExecuteCommandRequest.type, command).catch(modified));
  }

  private async sendFollowed(): Promise<void> {
    const { client, followed } = this;
    if (client?.isRunning()) await client.sendNotification("fdm/follow", { textDocument: followed && identifier(client, followed) });
  }

  private async running(): Promise<LanguageClient> {
    await this.transition;
    if (!this.client?.isRunning()) throw new Error("FDM's language server is not running");
    return this.client;
  }

  private async start(): Promise<void> {
    const program = findProgram(this.context);
    if (program === undefined || !(await this.offersServer(program))) return;
    this.log.info(`Starting ${program} lsp`);
    const client = new LanguageClient(
      "fdm",
      "FDM",
      { command: program, args: ["lsp"] },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ language: "fdm", scheme })),
        initializationOptions: settings,
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        middleware: {
          async provideCodeLenses(model, token, next): Promise<vscode.CodeLens[] | undefined> {
            const opens = { command: "fdm.showSolutions", arguments: [model.uri], tooltip: "Show the solutions" };
            const lenses = await next(model, token);
            return lenses?.map(({ range, command }) => new vscode.CodeLens(range, { title: command?.title ?? "", ...opens }));
          },
        },
      },
    );
    client.registerFeature(dataFileSync(client));
    client.registerFeature(SOLUTIONS);
    client.onNotification("fdm/solutionsChanged", ({ textDocument, isSettled, inputs = [] }: Change) => {
      const asUri = (uri: string): vscode.Uri => client.protocol2CodeConverter.asUri(uri);
      this.changes.fire({ uri: asUri(textDocument.uri), isSettled, inputs: inputs.map(asUri) });
    });
    this.client = client;
    // The client tells the user of its own failures.
    await client.start().catch((error: unknown) => {
      this.log.error(String(error));
    });
    await this.sendFollowed();
  }

  /** The client would start a wrong program five times over, and never say what is wrong. */
  private async offersServer(program: string): Promise<boolean> {
    try {
      await promisify(execFile)(program, ["lsp", "--help"], { timeout: PROBE_MILLISECONDS, windowsHide: true });
      return true;
    } catch (error) {
      this.log.error(String(error));
      void reportProgramProblem(
        `"${program}" does not run as FDM's language server. Choose another fdmc in the setting fdm.path. ` +
          'The details are under "FDM Language Server" in the Output panel.',
      );
      return false;
    }
  }
}

/** Asks the server to say when a model's solutions change. */
const SOLUTIONS: StaticFeature = {
  fillClientCapabilities(capabilities): void {
    capabilities.experimental = { fdmSolutions: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

/** Passes on every error but that of a request which an edit has overtaken. */
function modified(error: unknown): "modified" {
  if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified) return "modified";
  throw error;
}

function identifier(client: LanguageClient, uri: vscode.Uri): { uri: string } {
  return { uri: client.code2ProtocolConverter.asUri(uri) };
}

function settings(): { fdm: unknown } {
  return { fdm: vscode.workspace.getConfiguration().get("fdm") };
}

/**
 * Sends the server the text of JSON and grid buffers, so that hints follow unsaved data. Naming them in the document
 * selector would also offer the server as their formatter, and for every other feature.
 */
function dataFileSync(client: LanguageClient): StaticFeature {
  const documentSelector = [
    ...["json", "jsonc", "plaintext"].map((language) => ({ language, scheme: "file" })),
    { pattern: "**/*.{csv,tsv,txt}", scheme: "file" },
  ];
  const id = "fdm.dataFiles";
  return {
    fillClientCapabilities: () => undefined,
    initialize({ textDocumentSync: sync }): void {
      const syncKind = (typeof sync === "object" ? sync.change : sync) ?? TextDocumentSyncKind.Full;
      const registration = { id, registerOptions: { documentSelector, syncKind } };
      client.getFeature(DidOpenTextDocumentNotification.method).register(registration);
      client.getFeature(DidChangeTextDocumentNotification.method).register(registration);
      client.getFeature(DidCloseTextDocumentNotification.method).register(registration);
    },
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
  };
}
