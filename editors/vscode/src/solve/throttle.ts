// fdmc prints millions of lines a second, far more than an editor can show.

const NEWLINE = 0x0a;
/** A line counts once for each this many bytes, so that endless lines are bounded too. */
const LINE_BYTES = 1000;
/** Enough for the sentence that ends a search. */
const TAIL_BYTES = 2000;

/** Lets the first lines of a stream through, and of the rest keeps only the last, in constant memory. */
export class Throttle {
  private readonly decoder = new TextDecoder();
  private linesLeft: number;
  private column = 0;
  private tail: Buffer = Buffer.alloc(0);

  constructor(maxLines: number) {
    this.linesLeft = maxLines;
  }

  /** Whether anything has been held back. */
  get hasOverflowed(): boolean {
    return this.tail.length > 0;
  }

  /** The part of `bytes` that is to be shown. A character that they cut in two comes out with the next. */
  admit(bytes: Buffer): string {
    let end = 0;
    while (this.linesLeft > 0 && end < bytes.length) {
      if (bytes[end++] === NEWLINE || ++this.column === LINE_BYTES) {
        this.linesLeft--;
        this.column = 0;
      }
    }
    const heldBack = bytes.subarray(Math.max(end, bytes.length - TAIL_BYTES));
    if (heldBack.length > 0) this.tail = Buffer.concat([this.tail, heldBack]).subarray(-TAIL_BYTES);
    return this.decoder.decode(bytes.subarray(0, end), { stream: true });
  }

  /** The last line that was held back, with its line end, or else nothing. */
  lastLine(): string {
    return this.tail.subarray(this.tail.lastIndexOf(NEWLINE, -2) + 1).toString();
  }
}
