import type { Field } from './rows.js';
import type { Primitive, Selector } from './selectors.js';

// The members that start with ~ exist only in the types. They carry what a value accepts and gives.

/**
 * Folds rows of type `T` into an `R`. `NonEmpty` is the result where there is sure to be a row, as in a group.
 * @example const revenue: Collector<Sale, number> = sum((sale) => sale.price * sale.units);
 */
export interface Collector<in T, out R, out NonEmpty = R> {
  /** A collector cannot be called. This makes the checker type a nested collector after the callbacks before it. */
  (notCallable: never): never;
  readonly '~collects': (row: T) => void;
  readonly '~result': R;
  readonly '~nonEmpty': NonEmpty;
}

/**
 * Computes an `R` for each row of a `window`, from its place among the others.
 * @example const previous: WindowFunction<Day, number | undefined> = lag('sales');
 */
export interface WindowFunction<in T, out R> {
  readonly '~windows': (row: T) => void;
  readonly '~result': R;
  readonly '~nonEmpty': R;
}

/**
 * Turns a sequence of `T` into a sequence of `R`, with state of its own.
 * @example const twice: Gatherer<number, number> = gatherer({ step: (_, n) => [n, n] });
 */
export interface Gatherer<in T, out R> {
  readonly '~gathers': (row: T) => void;
  readonly '~result': R;
}

/**
 * What `asc`, `desc` and `comparing` give.
 * @example const newestFirst: Order<Post> = desc('published');
 */
export interface Order<in T> {
  readonly '~orders': (row: T) => void;
}

/**
 * One key of a sort: a selector, which is ascending, or `asc`, `desc` or `comparing`.
 * @example const keys: OrderKey<Flight>[] = ['origin', desc('delay')];
 */
export type OrderKey<T> = Selector<T> | Order<T>;

/** Collectors of `T`, each under a name. */
export type Collectors<T> = Readonly<Record<string, Collector<T, unknown>>>;

/** The fields that named collectors give: their `~result`, or their `~nonEmpty` where there is sure to be a row. */
export type ResultFields<Parts, Which, Name = keyof Parts> = Name extends keyof Parts
  ? Field<Name, Parts[Name][Which & keyof Parts[Name]]>
  : never;

/** An initial value that runs and groups can share. With `boolean` itself in the list, `false` would not be widened. */
export type Shareable<Value> = Value & (Exclude<Primitive, boolean> | { valueOf(): boolean });
