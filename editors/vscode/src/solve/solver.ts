// Runs one search at a time, and tells the views about it.

import * as vscode from "vscode";

import { findProgram } from "../program";
import { requestFor } from "./documents";
import { type Question, solveInvocation } from "./request";
import { run } from "./run";
import { Transcript } from "./transcript";
import type { SearchView } from "./view";

export class Solver implements vscode.Disposable {
  private latest: { readonly stopper: AbortController; readonly done: Promise<unknown> } | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private views: readonly SearchView[],
  ) {}

  /** Puts a question to a model. It replaces any running search. */
  async ask(question: Question, document: vscode.TextDocument): Promise<void> {
    const program = findProgram(this.context);
    if (program === undefined) return;

    this.stop();
    const stopper = new AbortController();
    const search = Promise.allSettled([this.latest?.done]).then(() =>
      this.search(program, question, document, stopper.signal),
    );
    this.latest = { stopper, done: search };
    await search;
  }

  stop(): void {
    this.latest?.stopper.abort();
  }

  dispose(): void {
    this.views = [];
    this.stop();
  }

  private async search(
    program: string,
    question: Question,
    document: vscode.TextDocument,
    stop: AbortSignal,
  ): Promise<void> {
    const request = requestFor(question, document);
    for (const view of this.views) view.begin?.(request);

    const transcript = new Transcript(
      request,
      (text) => {
        for (const view of this.views) view.append?.(text);
      },
      (report) => {
        for (const view of this.views) view.hear?.(report, document.uri);
      },
    );
    const started = performance.now();
    const ending = await run(solveInvocation(program, request), transcript, stop);
    transcript.end(ending, stop.aborted);

    for (const view of this.views) view.end?.(ending, (performance.now() - started) / 1000);
  }
}
