// What the server says of a model's solutions, and what the panel and its page say to each other.

export interface PencilMark {
  readonly text: string;
  readonly standing: "proved" | "undecided" | "refuted";
}

export interface Grid {
  readonly name: string;
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly boxSide: number | null;
  /** Row by row. */
  readonly cells: readonly (readonly PencilMark[])[];
}

export interface Solution {
  readonly index: number;
  /** Known once all solutions have been listed. */
  readonly total: number | null;
  readonly objective: string | null;
  readonly svg: string | null;
  readonly text: string;
  readonly notes: readonly string[];
}

export interface Position {
  readonly line: number;
  readonly character: number;
}

/** An error, or a member of a conflict. */
export interface Obstacle {
  readonly message: string;
  readonly uri: string;
  readonly range: { readonly start: Position; readonly end: Position };
}

/** The position of a solution, and the pixels that its picture has. */
export interface Wanted {
  readonly index: number;
  readonly width: number | undefined;
}

/** The result of the request `fdm/solution`. */
export interface Answer {
  readonly summary: string;
  readonly solution: Solution | null;
  readonly grids: readonly Grid[];
  readonly obstacles: readonly Obstacle[];
}

/** The parameters of the notification `fdm/solutionsChanged`. */
export interface Change {
  readonly textDocument: { readonly uri: string };
  readonly isSettled: boolean;
  readonly inputs?: readonly string[];
}

/** What VS Code keeps of the page through a reload. */
export interface Kept {
  /** The URI of the model. */
  readonly model?: string;
  readonly view?: "picture" | "values" | "candidates";
}

export type ToPage =
  | { readonly kind: "waiting"; readonly model: string }
  | { readonly kind: "answer"; readonly model: string; readonly answer: Answer };

export type FromPage =
  | { readonly kind: "ready" | "resized"; readonly width: number }
  | { readonly kind: "step"; readonly index: number }
  | { readonly kind: "reveal"; readonly obstacle: number };

/** An answer that has nothing but a few words. */
export function without(summary: string): Answer {
  return { summary, solution: null, grids: [], obstacles: [] };
}
