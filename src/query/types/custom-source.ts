import type { Columns } from '../../values/columns.js';
import type { Operator, ParsedCondition } from './conditions.js';

/**
 * A `Condition` that a source is handed. It has no skipped entries, a field is a name or a path of two or more, and the
 * value of `in` is an array. It is the source's own copy, and `where` takes it.
 * @example const isById = (condition: SourceCondition) => Array.isArray(condition) && condition[0] === 'id';
 */
export type SourceCondition = ParsedCondition<unknown, never> &
  (
    | [field: string | string[], operator: Operator, value: unknown]
    | { and: SourceCondition[] }
    | { or: SourceCondition[] }
    | { not: SourceCondition }
  );

/**
 * What one run asks of a source.
 * @example const scan = ({ conditions, limit, signal }: ScanRequest) => store.find({ conditions, limit, signal });
 */
export interface ScanRequest {
  /** The only fields that the query reads, if that is known. Rows may lack the others. */
  readonly columns: readonly string[] | undefined;
  /** Those that `accepts` took. A row is needed only if it passes them all. */
  readonly conditions: readonly SourceCondition[];
  /** The query reads no more than this many rows. More may be given. */
  readonly limit: number | undefined;
  /** Aborted if the run stops before the rows have ended. */
  readonly signal: AbortSignal;
}

/** What `source` takes. */
export interface SourceDefinition<Rows> {
  /** Its name in `explain()` and in errors. */
  readonly label: string;
  /** About how many rows it has. No result depends on it. */
  readonly size?: number | undefined;
  /** The types of some fields, which are taken on trust. With them, `(r) => r.age > 30` is `['age', '>', 30]`. */
  readonly columns?: Columns | undefined;
  /**
   * `'exact'` if `scan` gives just the rows that pass the condition, `'inexact'` if it may give others too, and `false`
   * if it has no use for it. It is called in every run and by `explain()`, so it should be quick and have no effects.
   */
  readonly accepts?: ((condition: SourceCondition) => 'exact' | 'inexact' | false) | undefined;
  /** Gives the rows, in the same order whatever it is handed. It is called when a run starts. */
  readonly scan: (request: ScanRequest) => Rows;
}
