import type { Analysis } from '../../../planner/explain/analysis.js';
import type { PlanReport } from '../../../planner/explain/report.js';
import type { Cleared, Explained, Immediate, Predicate, Waiting, WhyNoNumbers, WhyNoPredicate } from './mistakes.js';
import type { OrderKeys, WrongOrder } from './order-mistakes.js';
import type { Collector } from './parts.js';
import type { Missing, Selected, Selecting, Selector, SelectorOf } from './selectors.js';
import type { Mode, Result } from './sources.js';
import type { SummaryOf } from './summaries.js';
import type { Amount, Total } from './values.js';

/** A query whose rows are of some type. As the type of `this`, it limits a method to such queries. */
export interface RowsOf<out T> {
  /** Only in the types: `RowOf` reads it. */
  readonly '~row': T;
}

/** The methods that run a query or show its plan. On an async query, those that run it give promises. */
export interface Terminals<T, M extends Mode> extends RowsOf<T> {
  /** Only in the types. */
  readonly '~mode': M;

  /** A synchronous query can be read row by row with `for...of`. Leaving the loop closes its sources. */
  readonly [Symbol.iterator]: M extends 'sync' ? () => IterableIterator<T> : undefined;

  /** Any query can be read row by row with `for await`. */
  [Symbol.asyncIterator](): AsyncIterableIterator<T>;

  /**
   * The rows, in a new array.
   * @example range(0, 3).toArray() // [0, 1, 2]
   */
  toArray(): Result<M, T[]>;

  /**
   * Up to `limit` rows after the first `offset`, and the number of all rows, in one pass. After a sort, only the rows up
   * to the end of the page are held.
   * @example from(users).orderBy('name').page({ offset: 40, limit: 20 }) // such as { rows: [...], total: 1234 }
   */
  page(options: {
    readonly offset?: number | undefined;
    readonly limit: number;
  }): Result<M, { rows: T[]; total: number }>;

  /**
   * The distinct rows. Dates, arrays and plain objects are compared by content.
   * @example of(1, 2, 1).toSet() // new Set([1, 2])
   */
  toSet(): Result<M, Set<T>>;

  /**
   * A `Map` from each row's key to the row, or to its `value`. A repeated key is an error unless `merge` is given.
   * @example from(sales).toMap('customer', 'amount', (a, b) => a + b)
   */
  toMap<Key extends Selector<T>, Suspect extends Waiting<T> = Cleared>(
    key: Immediate<Suspect, Selecting<T, Key>>,
  ): Result<M, Map<Selected<T, Key>, T>>;
  toMap<Key extends Selector<T>, Value extends Selector<T>, Suspect extends Waiting<T> = Cleared>(
    key: Immediate<Suspect, Selecting<T, Key>>,
    value: Selecting<T, Value>,
    merge?: (earlier: Selected<T, Value>, later: Selected<T, Value>) => Selected<T, Value>,
  ): Result<M, Map<Selected<T, Key>, Selected<T, Value>>>;

  /**
   * Calls `action` for each row, in order. An async query waits for each call.
   * @example from(users).forEach((user) => console.log(user.name))
   */
  forEach(action: (row: T) => unknown): Result<M, void>;

  /**
   * Folds the rows from left to right. Without `initial` it starts at the first row, and no rows give `undefined`.
   * @example of(1, 2, 3).reduce((product, n) => product * n, 1) // 6
   */
  reduce(reducer: (result: T, row: T) => T): Result<M, T | undefined>;
  reduce<R>(reducer: (result: R, row: T) => R, initial: R): Result<M, R>;

  /**
   * Folds the rows with a collector.
   * @example const revenue: Map<string, number> = from(sales).collect(groupingBy('region', sum('amount')));
   */
  collect<R>(collector: Collector<T, R, unknown>): Result<M, R>;

  /**
   * The number of rows.
   * @example from(flights).where('delay', '>', 60).count()
   */
  count(): Result<M, number>;

  /**
   * The sum of the values that are not missing, or 0. Decimals are added exactly, and keep their class.
   * @example from(sales).sum('amount')
   */
  sum(this: RowsOf<number | Missing>): Result<M, number>;
  sum(selector: SelectorOf<T, number>): Result<M, number>;
  sum(this: RowsOf<Amount | Missing>): Result<M, Total<T> | 0>;
  sum<S extends SelectorOf<T, Amount>>(selector: Selecting<T, S>): Result<M, Total<Selected<T, S>> | 0>;
  sum(filler: never): never;
  sum<const Given>(mistake: Explained<Given, WhyNoNumbers<T, Given>>): never;

  /**
   * The mean of the values that are not missing, or `undefined`. Decimals keep their class.
   * @example from(flights).average('delay')
   */
  average(this: RowsOf<number | Missing>): Result<M, number | undefined>;
  average(selector: SelectorOf<T, number>): Result<M, number | undefined>;
  average(this: RowsOf<Amount | Missing>): Result<M, Total<T> | undefined>;
  average<S extends SelectorOf<T, Amount>>(selector: Selecting<T, S>): Result<M, Total<Selected<T, S>> | undefined>;
  average(filler: never): never;
  average<const Given>(mistake: Explained<Given, WhyNoNumbers<T, Given>>): never;

  /**
   * The least value that is not missing, or `undefined`. `minBy` gives the row.
   * @example from(users).min('born')
   */
  min(): Result<M, NonNullable<T> | undefined>;
  min<S extends Selector<T>, Suspect extends Waiting<T> = Cleared>(
    selector: Immediate<Suspect, Selecting<T, S>>,
  ): Result<M, NonNullable<Selected<T, S>> | undefined>;

  /**
   * The greatest value that is not missing, or `undefined`. `maxBy` gives the row.
   * @example from(flights).max('delay')
   */
  max(): Result<M, NonNullable<T> | undefined>;
  max<S extends Selector<T>, Suspect extends Waiting<T> = Cleared>(
    selector: Immediate<Suspect, Selecting<T, S>>,
  ): Result<M, NonNullable<Selected<T, S>> | undefined>;

  /**
   * The row with the least keys, the first of equals, or `undefined`.
   * @example from(offers).minBy('price', desc('rating'))
   */
  minBy<const Keys extends readonly unknown[], Suspect extends WrongOrder<T, Keys> = Cleared>(
    ...keys: OrderKeys<T, Keys, Suspect>
  ): Result<M, T | undefined>;

  /**
   * The row with the greatest keys, the first of equals, or `undefined`.
   * @example from(flights).maxBy('delay')
   */
  maxBy<const Keys extends readonly unknown[], Suspect extends WrongOrder<T, Keys> = Cleared>(
    ...keys: OrderKeys<T, Keys, Suspect>
  ): Result<M, T | undefined>;

  /**
   * The first row, or `undefined`. It pulls no other.
   * @example from(posts).orderBy(desc('published')).first()
   */
  first(): Result<M, T | undefined>;

  /**
   * The last row, or `undefined`.
   * @example range(0, 3).last() // 2
   */
  last(): Result<M, T | undefined>;

  /**
   * The first row that passes, or `undefined`.
   * @example from(users).find((user) => user.email === email)
   */
  find<Narrowed extends T>(predicate: (row: T) => row is Narrowed): Result<M, Narrowed | undefined>;
  find<Suspect extends Waiting<T> = Cleared>(predicate: Predicate<T, Suspect>): Result<M, T | undefined>;
  find(filler: never): never;
  find<Given>(mistake: Explained<Given, WhyNoPredicate<T, Given>>): never;

  /**
   * Whether any row passes. It stops at the first that does.
   * @example of(1, 2).some((n) => n > 1) // true
   */
  some<Suspect extends Waiting<T> = Cleared>(predicate: Predicate<T, Suspect>): Result<M, boolean>;

  /**
   * Whether all rows pass, which is true of no rows. It stops at the first that fails.
   * @example of(1, 2).every((n) => n > 1) // false
   */
  every<Suspect extends Waiting<T> = Cleared>(predicate: Predicate<T, Suspect>): Result<M, boolean>;

  /**
   * Whether no row passes. It stops at the first that does.
   * @example of(1, 2).none((n) => n > 2) // true
   */
  none<Suspect extends Waiting<T> = Cleared>(predicate: Predicate<T, Suspect>): Result<M, boolean>;

  /**
   * A row for each field: its type, how many of its values are there, missing and distinct, the least, the greatest and
   * the mean. It holds each field's distinct values.
   * @example console.log(from(from(flights).describe()).toText());
   */
  describe(): Result<M, SummaryOf<T>[]>;

  /**
   * The first rows as an aligned table to print, 20 unless told. Nested fields get columns of their own, and long cells
   * are cut.
   * @example console.log(from(flights).orderBy(desc('delay')).toText({ limit: 5 }));
   */
  toText(options?: { readonly limit?: number | undefined }): Result<M, string>;

  /**
   * The plan as written, the plan that runs, and each rewrite that was made or blocked. It does not touch the source.
   * It explains `toArray()`, or `collect(collector)`.
   * @example console.log(from(flights).orderBy('delay').limit(3).explain());
   */
  explain(options?: {
    readonly format?: 'text' | 'mermaid' | undefined;
    readonly collector?: Collector<T, unknown> | undefined;
  }): string;

  /**
   * What `explain` shows, as JSON-safe data.
   * @example from(flights).orderBy('delay').limit(3).plan().rewrites
   */
  plan(options?: { readonly collector?: Collector<T, unknown> | undefined }): PlanReport;

  /**
   * Runs the query, and gives its plan with the rows in, the rows out and the time of each step.
   * @example console.log(String(report.analyze()));
   */
  analyze(options?: { readonly collector?: Collector<T, unknown> | undefined }): Result<M, Analysis>;
}
