import { readOptions, refuseExtra } from './arguments.js';
import { readFunction, readPredicate } from './callbacks.js';
import { startQuery } from './internal.js';
import { Pipeline } from './pipeline.js';
import { fromStep, generatedStep, sourceStep } from './steps/source.js';
import type { AsyncQuery, Query } from './types/query.js';
import type { Mode, ModeOf, RowOf, Source } from './types/sources.js';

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
  // A number is the index that `arrays.map(from)` passes.
  if (typeof extra !== 'number') refuseExtra(extra, 'from', 'It takes one source. Call map() or concat() next.');
  return source instanceof Pipeline ? source : startQuery(fromStep(source, 'from'));
}

/**
 * A query over the arguments.
 * @example of(3, 1, 2).sorted().toArray() // [1, 2, 3]
 */
export function of<T>(...rows: T[]): Query<T>;
export function of<Rows extends unknown[]>(...rows: Rows): Query<Rows[number]>;
export function of(...rows: unknown[]): Query<unknown> {
  return startQuery(sourceStep('of', 'array', rows));
}

/**
 * A query with no rows.
 * @example empty<number>().sum() // 0
 */
export function empty<T = never>(): Query<T> {
  return startQuery(sourceStep('empty', 'array', []));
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
  const advance = readFunction(next, 'iterate', 'next');
  const given = readOptions(options, ['while'], 'iterate');
  const goesOn = given.while === undefined ? undefined : readPredicate(given.while, 'iterate');
  function* values(): Generator<T> {
    for (let value = seed; goesOn === undefined || goesOn(value); value = next(value)) yield value;
  }
  return startQuery(generatedStep('iterate', values, goesOn === undefined ? [advance] : [advance, goesOn]));
}

/**
 * An endless query that calls `supplier` once for each row that is pulled.
 * @example generate(Math.random).limit(3).toArray()
 */
export function generate<T>(supplier: () => T): Query<T>;
export function generate<T>(supplier: () => T, extra?: unknown): Query<T> {
  refuseExtra(extra, 'generate', 'It is endless. Call limit() next.');
  const supply = readFunction(supplier, 'generate', 'the supplier');
  function* values(): Generator<T> {
    while (true) yield supplier();
  }
  return startQuery(generatedStep('generate', values, [supply]));
}
