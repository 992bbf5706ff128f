/**
 * Whether a query's terminals give values or promises. A function that takes either kind is generic in it.
 * @example const top = <M extends Mode>(sales: Query<Sale, M>) => sales.orderBy(desc('amount')).limit(5);
 */
export type Mode = 'sync' | 'async';

/**
 * What a terminal gives: the value, or a promise of it.
 * @example const total = <M extends Mode>(sales: Query<Sale, M>): Result<M, number> => sales.sum('amount');
 */
export type Result<M extends Mode, Value> = M extends 'async' ? Promise<Value> : Value;

/** A web `ReadableStream`, described without the DOM's types, in which it may not be iterable. */
export interface WebStream<T> {
  getReader(): { read(): PromiseLike<{ done: false; value: T } | { done: true }> };
}

/** A source whose rows have to be waited for. */
export type AsyncSource<T> = AsyncIterable<T> | WebStream<T> | PromiseLike<Iterable<T> | AsyncIterable<T>>;

/**
 * Anything that `from` takes, and so any second input of a step. A query is one.
 * @example const countRows = <T>(rows: Source<T>) => from(rows).count();
 */
export type Source<T> = Iterable<T> | AsyncSource<T> | (() => Iterable<T> | AsyncSource<T>);

/**
 * The row of a query, or of any other source.
 * @example type Line = RowOf<typeof report>;
 */
export type RowOf<S> = S extends { readonly '~row': infer T }
  ? T
  : S extends Iterable<infer T>
    ? T
    : S extends AsyncIterable<infer T>
      ? T
      : S extends PromiseLike<infer Inner> | (() => infer Inner)
        ? RowOf<Inner>
        : S extends { pipeTo(destination: infer Sink): unknown }
          ? Written<Sink>
          : never;

// A stream's getReader is overloaded, which defeats inference, so its row is read from what it can be piped to.
type Written<Sink> = Sink extends { getWriter(): { write(chunk?: infer T): unknown } } ? T : unknown;

/** The mode of a query over a source. */
export type ModeOf<S> = S extends { readonly '~mode': infer M extends Mode }
  ? M
  : S extends Iterable<unknown>
    ? 'sync'
    : S extends () => infer Inner
      ? ModeOf<Inner>
      : 'async';

/** The mode after a step with a second input: async if either is. */
export type ModeWith<M extends Mode, S> = Either<M, ModeOf<S>>;

/** The mode after a step with any number of other inputs. */
export type ModeWithAll<M extends Mode, Sources extends readonly unknown[]> = Sources extends readonly [
  infer First,
  ...infer Rest,
]
  ? ModeWithAll<ModeWith<M, First>, Rest>
  : Sources extends readonly []
    ? M
    : ModeWith<M, Sources[number]>;

type Either<M extends Mode, Other> = Other extends 'async' ? 'async' : M;
