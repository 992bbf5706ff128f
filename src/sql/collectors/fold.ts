import type { Statement } from '../statement.js';
import type { OrderTerm } from '../steps/order-terms.js';
import type { Subquery } from '../subquery.js';
import { aggregated, COUNT_ALL, call, SQL, type Sql, windowed } from '../tree/sql.js';
import { cases, type Truth } from '../values/condition.js';

/**
 * The rows that collectors fold: each group of a GROUP BY, or each frame of a window. What is computed for one row is
 * added to `rows`, and a collector's result is written over the columns that this gives.
 */
export interface Fold {
  readonly statement: Statement;
  readonly rows: Subquery;
  /** The keys of a group or partition, and the order within it, in the terms of one row. */
  readonly partition: readonly Sql[];
  readonly order: readonly OrderTerm[];
  /** In a window: its definition, and what its frame measures if that is less than the partition. */
  readonly window?: { readonly over: Sql; readonly unit: 'rows' | 'range' | undefined; readonly mayBeEmpty: boolean };
}

/** Calls an aggregate function on a value of the rows for which `guard` holds. */
export function aggregate(name: string, sql: Sql, guard: Truth, fold: Fold): Sql {
  return folding(call(name, guarded(sql, guard, fold)), fold);
}

/** Sums a double of the rows for which `guard` holds. It is NULL if there are none. */
export function sumDoubles(sql: Sql, guard: Truth, fold: Fold): Sql {
  const { frameSum } = fold.statement.dialect;
  if (frameSum === undefined || fold.window?.unit === undefined) return aggregate('sum', sql, guard, fold);
  return folding(frameSum(guarded(sql, guard, fold)), fold);
}

/** A column with a value of the rows for which `guard` holds, and NULL for the others. */
export function guarded(sql: Sql, guard: Truth, fold: Fold): Sql {
  return fold.rows.add(cases([[guard, sql]]));
}

/** Counts the rows for which `guard` holds. */
export function countRows(guard: Truth, fold: Fold): Sql {
  return guard === true ? folding(COUNT_ALL, fold) : aggregate('count', SQL`1`, guard, fold);
}

/** A call of an aggregate function, over the fold's groups or frames. */
export function folding(value: Sql, { window }: Fold): Sql {
  return window === undefined ? aggregated(value) : windowed(value, window.over);
}
