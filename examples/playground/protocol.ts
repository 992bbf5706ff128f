// What the page and its worker tell each other. The page sends the editor's text; the worker sends reports.
import type { PlanReport, PlanTree } from 'quern';

/** A value as text. Its kind only decides how it is styled. */
export interface Cell {
  readonly kind: 'number' | 'text' | 'missing' | 'other';
  readonly text: string;
}

/** The first rows of a result. A cell is `null` where its row has no such field. */
export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (Cell | null)[])[];
  /** How many rows the whole result has. */
  readonly total: number;
}

/** A plan's step, with the figures of `analyze()` once it has run. */
export interface Step extends PlanTree {
  readonly inputs: readonly Step[];
  readonly ran?: boolean;
  readonly rowsOut?: number;
}

/** The median time of `toArray()`, with the planner on and off. */
export interface Timing {
  readonly onMs: number;
  readonly offMs: number;
  readonly runs: number;
}

/** Why a run ended early. */
export interface Problem {
  readonly title: string;
  readonly message: string;
  /** The editor's line, from 1, where that is known. */
  readonly line?: number | undefined;
}

/** What is known of a run so far. The parts arrive in this order, and a problem leaves the earlier ones standing. */
export interface Findings {
  readonly plan?: PlanReport;
  readonly optimized?: Step;
  readonly table?: Table;
  readonly written?: Step;
  readonly timing?: Timing;
  readonly problem?: Problem;
}

/** More findings, or none as a sign of life. Each report starts the time limit anew. */
export interface Report extends Findings {
  readonly isFinished?: boolean;
}
