import type { Statement } from '../statement.js';
import type { OrderTerm } from '../steps/order-terms.js';
import type { Subquery } from '../subquery.js';
import { type Condition, cases } from '../values/condition.js';

/**
 * The rows that collectors fold: each group of a GROUP BY, or each frame of a window. What is computed for one row is
 * added to `rows`, and a collector's result is written over the columns that this gives.
 */
export interface Fold {
  readonly statement: Statement;
  readonly rows: Subquery;
  /** The keys of a group or partition, and the order within it, in the terms of one row. */
  readonly partition: readonly string[];
  readonly order: readonly OrderTerm[];
  /** In a window: its OVER clause, and what its frame measures if that is less than the partition. */
  readonly window?: { readonly over: string; readonly unit: 'rows' | 'range' | undefined };
}

/**
 * Calls an aggregate function on a value of the rows for which `guard` holds.
 * @example aggregate('sum', delay.sql, true, fold) // 'sum(step1.c2)'
 */
export function aggregate(name: string, sql: string, guard: Condition, fold: Fold): string {
  return inWindow(`${name}(${guarded(sql, guard, fold)})`, fold);
}

/**
 * Sums a double of the rows for which `guard` holds. It is NULL if there are none.
 * @example sumDoubles(delay.sql, true, fold) // 'sum(step1.c2)'
 */
export function sumDoubles(sql: string, guard: Condition, fold: Fold): string {
  const { frameSum } = fold.statement.dialect;
  if (frameSum === undefined || fold.window?.unit === undefined) return aggregate('sum', sql, guard, fold);
  return inWindow(frameSum(guarded(sql, guard, fold)), fold);
}

/**
 * A column with a value of the rows for which `guard` holds, and NULL for the others.
 * @example guarded(delay.sql, isLate, fold) // 'step1.c3'
 */
export function guarded(sql: string, guard: Condition, fold: Fold): string {
  return fold.rows.add(cases([[guard, sql]]));
}

/**
 * Counts the rows for which `guard` holds.
 * @example countRows(true, fold) // 'count(*)'
 */
export function countRows(guard: Condition, fold: Fold): string {
  return guard === true ? inWindow('count(*)', fold) : aggregate('count', '1', guard, fold);
}

function inWindow(call: string, { window }: Fold): string {
  return window === undefined ? call : `${call} ${window.over}`;
}
