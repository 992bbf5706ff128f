import type { Immediate } from './mistakes.js';
import type { OrderKey } from './parts.js';
import type { Selector } from './selectors.js';

/**
 * How `asc` and `desc` treat missing values and text.
 * @example asc('name', { missing: 'first', collator: new Intl.Collator('sv') })
 */
export interface OrderOptions {
  /** Where missing values, `NaN` and invalid dates go, in either direction. The default is `'last'`. */
  readonly missing?: 'first' | 'last' | undefined;
  /** Orders strings. Without it they are ordered by UTF-16 unit. */
  readonly collator?: { compare(a: string, b: string): number } | undefined;
}

/**
 * Which rows a window's functions see, and in what order. Without `rows` or `range`, a collector sees the whole partition.
 * @example const lastWeek: WindowOptions<Day> = { partitionBy: ['shop'], orderBy: ['date'], rows: [6, 0] };
 */
export type WindowOptions<T> = {
  readonly partitionBy?: readonly Selector<T>[] | undefined;
  readonly orderBy?: readonly OrderKey<T>[] | undefined;
} & WindowFrame;

/** The same as an argument, in which no key may give a promise. */
export type CheckedWindowOptions<T, Suspect, Before = number, After = number> = {
  readonly partitionBy?: readonly Immediate<Suspect, Selector<T>>[] | undefined;
  readonly orderBy?: readonly Immediate<Suspect, OrderKey<T>>[] | undefined;
} & WindowFrame<Before, After>;

/** Which of a collector's results holds over a frame. One with a negative distance leaves out its row, so it may be empty. */
export type ResultOverFrame<Distance extends number> = Distance extends unknown
  ? `${Distance}` extends `-${string}`
    ? '~result'
    : '~nonEmpty'
  : never;

type WindowFrame<Before = number, After = number> =
  | {
      /**
       * The frame, as how many rows it reaches back and ahead. `[3, 3]` lies around this row, `[Infinity, 0]` gives a
       * running total, and `[7, -1]` is the seven rows before this one.
       */
      readonly rows?: readonly [before: Before, after: After] | undefined;
      readonly range?: undefined;
    }
  | {
      /** The frame, measured along the one order key: in milliseconds for dates. */
      readonly range: readonly [before: Before, after: After];
      readonly rows?: undefined;
    };

/**
 * How `mapAsync` overlaps its calls.
 * @example from(urls).mapAsync(download, { concurrency: 8, ordered: false })
 */
export interface MapAsyncOptions {
  /** The most calls in flight at once. The default is 1. */
  readonly concurrency?: number | undefined;
  /** With `false`, results come as they are ready. The default keeps the order of the rows. */
  readonly ordered?: boolean | undefined;
}

/**
 * How a query runs. Only `signal`, and a mistaken `assumePure`, can change what it gives.
 * @example query.options({ signal: AbortSignal.timeout(5_000) })
 */
export interface QueryOptions {
  /** With `false`, the steps run exactly as written. */
  readonly optimize?: boolean | undefined;
  /** With `true`, the planner takes every call that it cannot see into to have no effects, as `pure` says of one callback. */
  readonly assumePure?: boolean | undefined;
  /** Whether to fuse the steps into generated code. With `'auto'`, the default, Quern does so where it pays. */
  readonly compile?: boolean | 'auto' | undefined;
  /** Stops the run, closes its sources, and throws or rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}
