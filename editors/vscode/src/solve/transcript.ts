// Turns a search's output into text that is bounded in size and in rate.

import { Floodgate } from "./floodgate";
import type { Request } from "./request";
import type { Ending, Streams } from "./run";

const BATCH_MILLISECONDS = 50;
/** Whatever the limit on results is, errors have room. */
const MESSAGE_LINES = 2000;

export class Transcript implements Streams {
  private readonly resultGate: Floodgate;
  private readonly messageGate = new Floodgate(MESSAGE_LINES);
  private unfinishedMessage = "";
  private batch = "";
  private timer: NodeJS.Timeout | undefined;
  private isAtLineStart = true;

  constructor(
    private readonly request: Request,
    private readonly write: (text: string) => void,
  ) {
    this.resultGate = new Floodgate(request.maxLines);
  }

  readonly results = (bytes: Buffer): void => {
    const hadOverflowed = this.resultGate.hasOverflowed;
    this.add(this.resultGate.admit(bytes));
    if (this.resultGate.hasOverflowed && !hadOverflowed) {
      const limit = this.request.maxLines.toLocaleString("en");
      this.note(`The search goes on, but only ${limit} lines are shown (fdm.solve.maxLines).`);
    }
  };

  readonly messages = (bytes: Buffer): void => {
    // Whole lines, so that neither a result nor the end of a chunk can split a place.
    const text = this.unfinishedMessage + this.messageGate.admit(bytes);
    const end = text.lastIndexOf("\n") + 1;
    this.unfinishedMessage = text.slice(end);
    this.add(text.slice(0, end).replaceAll("[ <stdin>:", () => `[ ${this.request.model.name}:`));
  };

  /** Adds a line of the editor's own, marked as a comment. */
  note(text: string): void {
    this.add(`${this.isAtLineStart ? "" : "\n"}% ${text}\n`);
  }

  /** Adds what remains to be said, and writes everything. */
  end(ending: Ending, wasStopped: boolean): void {
    this.add(this.resultGate.lastLine() + this.unfinishedMessage);
    if (this.messageGate.hasOverflowed) this.note("Further messages are not shown.");
    if (ending.kind === "unstarted") {
      this.note(`fdmc did not start in ${this.request.model.directory}: ${ending.reason}`);
    } else if (ending.kind === "killed") {
      this.note(wasStopped ? "Stopped." : `fdmc was ended by ${ending.signal}.`);
    }
    this.flush();
  }

  private add(text: string): void {
    if (text === "") return;
    this.batch += text;
    this.isAtLineStart = text.endsWith("\n");
    this.timer ??= setTimeout(this.flush.bind(this), BATCH_MILLISECONDS);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.batch !== "") this.write(this.batch);
    this.batch = "";
  }
}
