// What the user asks of a model, and the command line that asks it.

export type Question = "solve" | "all" | "count";

export interface Model {
  /** What messages call it: its path, if it has one. */
  readonly name: string;
  /** Where the search runs, and so where a model without a path finds its imports and data. */
  readonly directory: string;
  readonly text: string;
}

export interface Request {
  readonly question: Question;
  readonly model: Model;
  /** The section `fdm`, as the language server gets it. fdmc takes from it what is for this model. */
  readonly settings: unknown;
  /** The texts of other files that have unsaved changes, by path. */
  readonly unsaved: Readonly<Record<string, string>>;
  /** In seconds, or 0 for none. */
  readonly timeLimit: number;
  readonly extraArguments: readonly string[];
  readonly maxLines: number;
}

/** What fdmc tells the editor beside its output. */
export type Report =
  /** Those that it took for this model. */
  | { readonly kind: "settings"; readonly value: readonly string[] }
  /** Such as `3 solutions; best cost = 7; bound 5`. */
  | { readonly kind: "progress"; readonly value: string }
  /** For the language server. */
  | { readonly kind: "result"; readonly value: unknown };

/** A process to start. No shell reads it. */
export interface Invocation {
  readonly program: string;
  readonly args: readonly string[];
  readonly directory: string;
  readonly input: string | undefined;
}

const QUESTION_FLAGS: Record<Question, string[]> = { solve: [], all: ["--all"], count: ["--count"] };

export function solveInvocation(program: string, request: Request): Invocation {
  const { question, model, settings, unsaved, timeLimit, extraArguments } = request;
  const limit = timeLimit > 0 ? [`--time-limit=${timeLimit}`] : [];
  return {
    program,
    args: ["solve", "--for-editor", ...QUESTION_FLAGS[question], ...limit, ...extraArguments, "--", "-"],
    directory: model.directory,
    input: JSON.stringify({ name: model.name, text: model.text, settings, unsaved }),
  };
}
