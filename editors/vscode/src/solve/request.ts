// What the user asks of a model, and the command line that asks it.

import * as path from "node:path";

export type Question = "solve" | "all" | "count";

export interface Model {
  /** What messages call it: its path, if it has one. */
  readonly name: string;
  /** Where its imports and data are looked for. */
  readonly directory: string;
  /** Its text, unless the file `name` has exactly that. */
  readonly unsavedText: string | undefined;
}

export interface Request {
  readonly question: Question;
  readonly model: Model;
  readonly defines: Readonly<Record<string, string | number>>;
  readonly data: readonly string[];
  /** The value of the blank cells of grids, if the user has given one. */
  readonly blank: number | null;
  /** In seconds, or 0 for none. */
  readonly timeLimit: number;
  readonly extraArguments: readonly string[];
  readonly maxLines: number;
}

/** A process to start. No shell reads it. */
export interface Invocation {
  readonly program: string;
  readonly args: readonly string[];
  readonly directory: string;
  readonly input: string | undefined;
}

const QUESTION_FLAGS: Record<Question, string[]> = { solve: [], all: ["--all"], count: ["--count"] };

/** An entry of `fdm.data`, with its path resolved: `name=FILE` is a grid for one param, and any other is JSON. */
export function dataFile(entry: string, model: Model): { param: string | undefined; file: string } {
  const [, param, file = entry] = /^([\p{XID_Start}_]\p{XID_Continue}*)=(.*)$/su.exec(entry) ?? [];
  return { param, file: path.resolve(model.directory, file) };
}

export function solveInvocation(program: string, request: Request): Invocation {
  return invocation(program, request, [
    "solve",
    ...QUESTION_FLAGS[request.question],
    ...request.data.map((entry) => {
      const { param, file } = dataFile(entry, request.model);
      return param === undefined ? `--data=${file}` : `--data=${param}=${file}`;
    }),
    ...(request.blank === null ? [] : [`--blank=${request.blank}`]),
    ...(request.timeLimit > 0 ? [`--time-limit=${request.timeLimit}`] : []),
    ...request.extraArguments,
  ]);
}

/** Runs `command` on the request's model and defines. fdmc resolves standard input's imports from its directory. */
export function invocation(program: string, { model, defines }: Request, command: readonly string[]): Invocation {
  const args = [
    ...command,
    ...Object.entries(defines).flatMap(([name, value]) => ["-D", `${name}=${value}`]),
    "--",
    model.unsavedText === undefined ? model.name : "-",
  ];
  return { program, args, directory: model.directory, input: model.unsavedText };
}
