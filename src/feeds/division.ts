/** Positions from `start` up to, not including, `end`. In a file they are bytes, and hold the rows that start there. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Something wrong in a span, as plain data. Its source decides, in the caller's thread, whether the run goes on. */
export interface SpanProblem {
  readonly problem: unknown;
}

/** What a worker calls to read its span. It gives batches of rows, and each problem in its place among them. */
export type ReadSpan = (data: never, span: Span) => AsyncIterable<readonly unknown[] | SpanProblem>;

/** One run over the spans of a source. Its methods are called in the source's order. */
export interface DividedRun {
  readonly bytes: number;
  /** Plain data for `readSpan`. */
  readonly data: unknown;
  /** Throws, unless the row is to be skipped. */
  report(problem: unknown, span: Span): Promise<void>;
  finished(span: Span): void;
}

/** How workers can read a source for themselves. */
export interface Division {
  /** The path in `src` of an entry of the build that exports a `ReadSpan` as `readSpan`. */
  readonly module: string;
  /** Gives `undefined` if the source turns out to be readable only from its start. */
  start(): Promise<DividedRun | undefined>;
}
