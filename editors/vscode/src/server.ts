// Runs `fdmc lsp`, and keeps it in step with the settings.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  LanguageClient,
  RevealOutputChannelOn,
  type StaticFeature,
  TextDocumentSyncKind,
} from "vscode-languageclient/node";

import { findProgram, reportProgramProblem } from "./program";

const PROBE_MILLISECONDS = 20_000;

export class LanguageServer {
  private readonly log = vscode.window.createOutputChannel("FDM Language Server", { log: true });
  private client: LanguageClient | undefined;
  /** Starts and stops wait for each other, so that there are never two servers. */
  private transition: Promise<void> = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log);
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
      },
    );
    client.registerFeature(dataFileSync(client));
    this.client = client;
    // The client tells the user of its own failures.
    await client.start().catch((error: unknown) => {
      this.log.error(String(error));
    });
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

function settings(): { fdm: unknown } {
  return { fdm: vscode.workspace.getConfiguration().get("fdm") };
}

/**
 * Sends the server the text of JSON and grid buffers, so that hints follow unsaved data. Naming them in the document
 * selector would also offer the server as their formatter, and for every other feature.
 */
function dataFileSync(client: LanguageClient): StaticFeature {
  const documentSelector = [
    { language: "json", scheme: "file" },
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
