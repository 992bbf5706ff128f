import type { Callback, Expr, Named, SortKey } from '../expr/expr.js';
import type { Param } from '../expr/param.js';

/** The collectors that fold one value of each row. Without a selector, `of` is the whole row. */
export type ValueCollectorName =
  | ('countValues' | 'countDistinct' | 'sum' | 'sumBigInt' | 'average' | 'min' | 'max')
  | ('first' | 'last' | 'median' | 'stdDev' | 'variance' | 'mode' | 'summarize');

/** Where a fold starts: a value, or a function of no arguments that makes one for each use. */
export type Initial = { readonly value: Param } | { readonly make: Callback };

/** A collector as a plan holds it. */
export type CollectorSpec =
  /** `count()` takes every row; `count(sel)` is `countValues`. */
  | { readonly name: 'count' | 'toArray' | 'toSet' }
  | { readonly name: ValueCollectorName; readonly of: Expr }
  | { readonly name: 'quantile'; readonly q: Param; readonly of: Expr }
  | { readonly name: 'correlation'; readonly x: Expr; readonly y: Expr }
  | { readonly name: 'minBy' | 'maxBy'; readonly keys: readonly SortKey[] }
  | { readonly name: 'top'; readonly size: Param; readonly keys: readonly SortKey[] }
  | { readonly name: 'toMap'; readonly key: Expr; readonly value: Expr; readonly merge?: Callback }
  | { readonly name: 'joining'; readonly separator: Param; readonly prefix: Param; readonly suffix: Param }
  | { readonly name: 'reducing'; readonly reducer: Callback; readonly initial?: Initial }
  /** `by` is the key, the predicate or the selector. */
  | { readonly name: NestingCollectorName; readonly by: Expr; readonly downstream: CollectorSpec }
  | PivotingSpec
  | { readonly name: 'andThen'; readonly downstream: CollectorSpec; readonly finish: Callback }
  | { readonly name: 'combine'; readonly parts: readonly Named<CollectorSpec>[] }
  | CustomCollectorSpec
  | PageSpec
  /** With `isCounted`, a database has done the counting, and the one row holds its answers. */
  | { readonly name: 'describe'; readonly isCounted?: true }
  /** Finishes with the unfinished state of `downstream`, as plain data that another thread can merge. */
  | { readonly name: 'partial'; readonly downstream: CollectorSpec };

export type CollectorName = CollectorSpec['name'];

export type SpecOf<Name extends CollectorName> = CollectorSpec & { readonly name: Name };

/** The collectors that choose, change or split rows before another collector sees them. */
export type NestingCollectorName = 'groupingBy' | 'partitioningBy' | 'mapping' | 'flatMapping' | 'filtering';

/** The rows at positions from `start` up to `end`, and the number of all rows. */
export interface PageSpec {
  readonly name: 'page';
  readonly start: Param;
  readonly end: Param;
  /** Set by a rewrite to the `Tally` that has counted all rows. The collector is then given the page's rows alone. */
  readonly tally?: Param;
}

/** An object with a field for each cell: what `downstream` makes of the rows whose `by` equals the cell's value. */
export interface PivotingSpec {
  readonly name: 'pivoting';
  readonly by: Expr;
  readonly cells: readonly Named<Param>[];
  readonly downstream: CollectorSpec;
}

/** A count that one step of a run keeps, and a later one reads. */
export interface Tally {
  rows: number;
}

/** A user's own collector. */
export interface CustomCollectorSpec {
  readonly name: 'collector';
  readonly create: Callback;
  readonly add: Callback;
  readonly merge?: Callback;
  readonly finish?: Callback;
}

/** What a `window` computes for each row. `offset` is a whole number that is not negative. */
export type WindowFunctionSpec =
  | { readonly name: 'rowNumber' | 'rank' | 'denseRank' }
  | { readonly name: 'lag' | 'lead'; readonly of: Expr; readonly offset: Param }
  | { readonly name: 'fillForward' | 'fillBackward'; readonly of: Expr }
  | { readonly name: 'ntile'; readonly buckets: Param }
  | { readonly name: 'over'; readonly collector: CollectorSpec };
