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

/** The result of the request `fdm/solution`. */
export interface Answer {
  readonly summary: string;
  readonly solution: Solution | null;
  readonly grids: readonly Grid[];
}

/** The parameters of the notification `fdm/solutionsChanged`. */
export interface Change {
  readonly textDocument: { readonly uri: string };
  readonly isSettled: boolean;
}

export type ToPage = { readonly kind: "waiting" } | { readonly kind: "answer"; readonly answer: Answer };

export type FromPage = { readonly kind: "ready" } | { readonly kind: "step"; readonly index: number };
