import type { Uri } from "vscode";

import type { Report, Request } from "./request";
import type { Ending } from "./run";

/** Something that shows searches. It hears of one at a time: `begin`, any number of `append`s and `hear`s, then `end`. */
export interface SearchView {
  begin?(request: Request): void;
  append?(text: string): void;
  hear?(report: Report, model: Uri): void;
  end?(ending: Ending, seconds: number): void;
}
