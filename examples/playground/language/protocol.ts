// What the page can ask the worker that holds TypeScript. Positions count characters from the start of the script.

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface TypeProblem extends Span {
  readonly message: string;
}

export interface Suggestion {
  readonly name: string;
  /** TypeScript's word for it, such as `method`. */
  readonly kind: string;
  /** What to write, and from where, if that is not just the name: a field with a space needs brackets. */
  readonly insert?: { readonly text: string; readonly from: number };
  /** Whether TypeScript ranks it among the likeliest. */
  readonly isLocal: boolean;
}

export interface Suggestions extends Span {
  readonly options: readonly Suggestion[];
}

export interface Description {
  readonly heading?: string;
  readonly code: string;
  readonly documentation: string;
  readonly example?: string | undefined;
}

export interface RowType {
  readonly step: string;
  readonly type: string;
}

export interface Questions {
  problems(): TypeProblem[];
  suggestions(position: number): Suggestions | undefined;
  describeSuggestion(position: number, name: string): Description | undefined;
  describe(position: number): (Description & Span) | undefined;
  /** The type of the rows that leave the step at a position. */
  rowType(position: number): RowType | undefined;
}

/** The first message: the declaration files, as JSON. */
export interface Setup {
  readonly declarations: Blob;
}

export interface Question {
  readonly id: number;
  readonly code: string;
  readonly fileNames: readonly string[];
  readonly name: keyof Questions;
  readonly args: readonly unknown[];
}

export interface Answer {
  readonly id: number;
  readonly value: unknown;
}
