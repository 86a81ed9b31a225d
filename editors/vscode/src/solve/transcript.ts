// Turns a search's output into text that is bounded in size and in rate.

import { StringDecoder } from "node:string_decoder";

import { Throttle } from "./throttle";
import type { Report, Request } from "./request";
import type { Ending, Streams } from "./run";

const BATCH_MILLISECONDS = 50;
/** Whatever the limit on results is, errors have room. */
const MESSAGE_LINES = 2000;
/** Begins a line of standard error that is a report. */
const RECORD_SEPARATOR = "\x1e";

export class Transcript implements Streams {
  private readonly resultThrottle: Throttle;
  private readonly messageThrottle = new Throttle(MESSAGE_LINES);
  private readonly decoder = new StringDecoder("utf8");
  private unfinishedMessage = "";
  private batch = "";
  private timer: NodeJS.Timeout | undefined;
  private isAtLineStart = true;

  constructor(
    private readonly request: Request,
    private readonly write: (text: string) => void,
    private readonly hear: (report: Report) => void = () => undefined,
  ) {
    this.resultThrottle = new Throttle(request.maxLines);
  }

  readonly results = (bytes: Buffer): void => {
    const hadOverflowed = this.resultThrottle.hasOverflowed;
    this.add(this.resultThrottle.admit(bytes));
    if (this.resultThrottle.hasOverflowed && !hadOverflowed) {
      const limit = this.request.maxLines.toLocaleString("en");
      this.note(`The search goes on, but only ${limit} lines are shown (fdm.solve.maxLines).`);
    }
  };

  readonly messages = (bytes: Buffer): void => {
    // Whole lines, so that neither a result nor the end of a chunk can split a place.
    const lines = (this.unfinishedMessage + this.decoder.write(bytes)).split("\n");
    this.unfinishedMessage = lines.pop() ?? "";
    for (const line of lines) {
      if (line.startsWith(RECORD_SEPARATOR)) this.report(JSON.parse(line.slice(1)) as Report);
      else this.add(this.messageThrottle.admit(Buffer.from(`${line}\n`)));
    }
  };

  /** Adds what remains to be said, and writes everything. */
  end(ending: Ending, wasStopped: boolean): void {
    this.add(this.resultThrottle.lastLine() + (this.unfinishedMessage.startsWith(RECORD_SEPARATOR) ? "" : this.unfinishedMessage));
    if (this.messageThrottle.hasOverflowed) this.note("Further messages are not shown.");
    if (ending.kind === "unstarted") {
      this.note(`fdmc did not start in ${this.request.model.directory}: ${ending.reason}`);
    } else if (ending.kind === "killed") {
      this.note(wasStopped ? "Stopped." : `fdmc was ended by ${ending.signal}.`);
    }
    this.flush();
  }

  private report(report: Report): void {
    if (report.kind === "settings" && report.value.length > 0) {
      // It was written first, but the results come through another pipe.
      const results = this.batch;
      [this.batch, this.isAtLineStart] = ["", true];
      this.note(`With ${report.value.join(", ").replaceAll("\n", " ")}`);
      this.add(results);
    }
    this.hear(report);
  }

  /** Adds a line of the editor's own, marked as a comment. */
  private note(text: string): void {
    this.add(`${this.isAtLineStart ? "" : "\n"}% ${text}\n`);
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
