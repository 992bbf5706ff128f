// What the page and the worker that runs scripts tell each other. Each request comes with a port for its answers.
import type { Blocked, Rewrite } from 'quern';

/** Answered with reports. */
export interface RunRequest {
  readonly kind: 'run';
  readonly code: string;
  /** The data sets, as JSON. */
  readonly data: Blob;
  readonly files: readonly File[];
}

/** Answered with a script that reads the file. */
export interface StarterRequest {
  readonly kind: 'starter';
  readonly file: File;
}

/** A value as text. Its kind only decides how it is styled. */
export interface Cell {
  readonly kind: 'number' | 'text' | 'missing' | 'other';
  readonly text: string;
  /** All the digits of a number that `text` rounds. */
  readonly exact?: string;
}

/** The first rows of a result. A cell is `null` where its row has no such field. */
export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (Cell | null)[])[];
  /** How many rows the whole result has. */
  readonly total: number;
}

/** A whole result as bars or a line, with one entry for each row in every list. */
export interface Chart {
  readonly labelledBy: string;
  readonly labels: readonly string[];
  /** Where each row stands along a line, in ascending order. Bars have none. */
  readonly positions?: readonly number[];
  readonly measures: readonly Measure[];
}

export interface Measure {
  readonly name: string;
  readonly values: readonly (number | null)[];
  readonly texts: readonly string[];
}

/** A plan's step, with the figures of `analyze()` once it has run. */
export interface Step {
  readonly op: string;
  readonly detail: string;
  readonly note?: string | undefined;
  /** What the planner did with it. Only a written step is `gone`. */
  readonly mark?: 'moved' | 'new' | 'changed' | 'gone' | undefined;
  readonly inputs: readonly Step[];
  readonly ran?: boolean;
  readonly rowsOut?: number;
}

export interface Plans {
  readonly written: Step;
  readonly optimized: Step;
  readonly rewrites: readonly Rewrite[];
  readonly blocked: readonly Blocked[];
  readonly areIdentical: boolean;
  /** Whether one run may differ from the next. */
  readonly mayVary: boolean;
}

/** Of some runs, in milliseconds. The fastest is the one that the rest of the machine disturbed least. */
export interface Times {
  readonly fastest: number;
  readonly median: number;
}

/** The time of `toArray()` with the planner on and, if that makes another plan, off. */
export interface Timing {
  readonly on: Times;
  readonly off?: Times | undefined;
  readonly runs: number;
  /** The browser's clock tells shorter times apart poorly. */
  readonly shortestMs: number;
}

/** What a database would be sent for the query, or why nothing would. */
export type Translation = { readonly dialect: string } & (
  | { readonly sql: string; readonly parameters: readonly string[]; readonly remarks: readonly string[] }
  | { readonly refusal: string }
);

/** Why a run ended early. */
export interface Problem {
  readonly title: string;
  readonly message: string;
  /** The editor's line, from 1, where that is known. */
  readonly line?: number | undefined;
}

/** A line or more of the console. A `result` is the value of the script's last expression. */
export interface Printed {
  readonly level: 'log' | 'warning' | 'result';
  readonly text: string;
}

/** What is known of a run so far. A problem leaves the earlier parts standing. */
export interface Findings {
  readonly plans?: Plans;
  readonly sql?: readonly Translation[];
  readonly table?: Table;
  readonly chart?: Chart | undefined;
  readonly timing?: Timing;
  readonly problem?: Problem;
  /** What the worker is running now, or was when it met the problem. */
  readonly stage?: 'script' | 'planner on' | 'planner off' | 'timing';
}

/** More findings, or none as a sign of life. Each starts the time limit anew, which printing does not. */
export type Report = (Findings & { readonly isFinished?: boolean }) | { readonly printed: Printed };
