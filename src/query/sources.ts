import type { TimeUnit } from '../../planner/expr/calendar.js';
import { startQuery } from './internal.js';
import * as starts from './starts.js';
import { customStep } from './steps/custom-source.js';
import type { SourceDefinition } from './types/custom-source.js';
import type { AsyncQuery, Query } from './types/query.js';
import type { AsyncSource, Mode, ModeOf, RowOf, Source } from './types/sources.js';
import type { DateRangeOptions, Moment } from './types/time.js';

/**
 * A query over an iterable, or an async query over an async iterable, a stream or a promise of an iterable.
 * A function that returns one of those is called on each run, so that a generator can be run again.
 * @example from(new Set([3, 1, 2])).sorted().toArray() // [1, 2, 3]
 */
export function from<T>(source: Iterable<T> | (() => Iterable<T>)): Query<T>;
export function from<T, M extends Mode>(source: Query<T, M>): Query<T, M>;
export function from<T>(
  source: AsyncIterable<T> | PromiseLike<Iterable<T>> | (() => AsyncIterable<T> | PromiseLike<Iterable<T>>),
): AsyncQuery<T>;
export function from<S extends Source<unknown>>(source: S): Query<RowOf<S>, ModeOf<S>>;
export function from(source: unknown, extra?: unknown): unknown {
  return startQuery(starts.from(source, extra));
}

/**
 * A query over the arguments.
 * @example of(3, 1, 2).sorted().toArray() // [1, 2, 3]
 */
export function of<T>(...rows: T[]): Query<T>;
export function of<Rows extends unknown[]>(...rows: Rows): Query<Rows[number]>;
export function of(...rows: unknown[]): Query<unknown> {
  return startQuery(starts.of(rows));
}

/**
 * A query with no rows.
 * @example empty<number>().sum() // 0
 */
export function empty<T = never>(): Query<T> {
  return startQuery(starts.empty());
}

/**
 * `seed`, `next(seed)`, `next(next(seed))` and so on, for ever or until a value fails `while`. Each run starts again.
 * @example iterate(1, (n) => n * 2, { while: (n) => n < 10 }).toArray() // [1, 2, 4, 8]
 */
export function iterate<T>(
  seed: T,
  next: (previous: T) => T,
  options?: { readonly while?: ((value: T) => unknown) | undefined },
): Query<T> {
  return startQuery(starts.iterate(seed, next, options));
}

/**
 * An endless query that calls `supplier` once for each row that is pulled.
 * @example generate(Math.random).limit(3).toArray()
 */
export function generate<T>(supplier: () => T): Query<T>;
export function generate<T>(supplier: () => T, extra?: unknown): Query<T> {
  return startQuery(starts.generate(supplier, extra));
}

/**
 * The numbers from `start` up to, but not including, `end`. They are never stored, and `end` may be infinite.
 * @example range(0, 10, 3).toArray() // [0, 3, 6, 9]
 */
export function range(start: number, end: number, step = 1): Query<number> {
  return startQuery(starts.range(start, end, step));
}

/**
 * The numbers from `start` up to and including `end`.
 * @example rangeClosed(3, 1, -1).toArray() // [3, 2, 1]
 */
export function rangeClosed(start: number, end: number, step = 1): Query<number> {
  return startQuery(starts.rangeClosed(start, end, step));
}

/**
 * A query over a store of your own, which is handed the conditions that it accepts, the columns that are read and a
 * limit. It is sync if `scan` gives an iterable, and async if it gives an async iterable, a stream or a promise.
 * @example
 * const users = source({
 *   label: 'users',
 *   accepts: (condition) => (Array.isArray(condition) && condition[0] === 'team' ? 'exact' : false),
 *   scan: ({ conditions, limit, signal }) => fetchUsers(conditions, limit, signal),
 * });
 * await from(users).where('team', '=', 'red').limit(10).toArray();
 */
export function source<T>(definition: SourceDefinition<Iterable<T>>): Query<T>;
export function source<T>(definition: SourceDefinition<AsyncIterable<T> | PromiseLike<Iterable<T>>>): AsyncQuery<T>;
export function source<Rows extends AsyncSource<unknown>>(definition: SourceDefinition<Rows>): AsyncQuery<RowOf<Rows>>;
export function source(definition: unknown): unknown {
  return startQuery(customStep(definition));
}

/**
 * The dates from `start` up to, but not including, `end`, by the calendar of a time zone. Days keep their time of day,
 * and months their day, as far as they have it. They are never stored.
 * @example
 * const months = dateRange(new Date('2024-01-31'), new Date('2024-04-01'), 'month');
 * months.map((date) => date.toISOString().slice(0, 10)).toArray() // ['2024-01-31', '2024-02-29', '2024-03-31']
 */
export function dateRange(start: Moment, end: Moment, unit: TimeUnit, options?: DateRangeOptions): Query<Date> {
  return startQuery(starts.dateRange(start, end, unit, options));
}
