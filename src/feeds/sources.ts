import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { innerIterable } from '../values/iterables.js';
import { isPromise } from '../values/kinds.js';
import { AsyncIteratorFeed, isThenable, PromiseFeed } from './async-feeds.js';
import { type Feed, ignore } from './feed.js';
import { discardStream, isStream, streamIterator } from './streams.js';
import { ArrayFeed, IteratorFeed, isPlainArray, iterableFeed } from './sync-feeds.js';

/** The method by which a query that turns up as a value starts a run. Only then is it known whether that is async. */
export const PREPARE: unique symbol = Symbol('prepare');

/** The method by which the async rows of such a run are given up, if they are never read. */
export const DISCARD: unique symbol = Symbol('discard');

/** The rows of one run of a query: iterable or async iterable, never both. */
export type PreparedSource = Iterable<unknown> | AsyncIterable<unknown>;

type Maybe<Type> = Partial<Type> | null | undefined;

/** What kind of source a value is, if any. One that is iterable both ways is read synchronously. */
export function sourceKindOf(value: unknown): 'array' | 'iterable' | 'async' | 'function' | undefined {
  if (isPlainArray(value)) return 'array';
  if (value === null || value === undefined) return undefined;
  if (isIterable(value)) return 'iterable';
  if (isAsyncIterable(value) || isStream(value) || isThenable(value)) return 'async';
  return typeof value === 'function' ? 'function' : undefined;
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof (value as Maybe<Iterable<unknown>>)?.[Symbol.iterator] === 'function';
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as Maybe<AsyncIterable<unknown>>)?.[Symbol.asyncIterator] === 'function';
}

function startIfQuery(value: unknown): unknown {
  return (value as Maybe<{ [PREPARE](): PreparedSource }>)?.[PREPARE]?.() ?? value;
}

/** Checks what a source function or a promise gave. */
export function checkedSource(given: unknown, step: string): unknown {
  const source = startIfQuery(given);
  const kind = sourceKindOf(source);
  if (kind !== undefined && kind !== 'function') return source;
  throw new QuernError(
    'BAD_SOURCE',
    `${step}: the source gave ${showValue(source)}. It must give an iterable, an async iterable, a stream or a promise of one.`,
  );
}

/** The iterators and streams that a run has started on. A second run would silently find them empty. */
const claimed = new WeakSet<object>();

function claim<Once extends object>(once: Once, step: string): Once {
  if (claimed.has(once)) {
    throw new QuernError(
      'SOURCE_CONSUMED',
      `${step}: this source is an iterator or stream that can be read only once, and it has been. ` +
        'Give a function that makes a new one for each run, as in from(() => rows()), or keep the rows with toArray().',
    );
  }
  claimed.add(once);
  return once;
}

/** Opens a synchronous source, for a `for...of` loop. */
export function openIterable(source: Iterable<unknown>, step: string): Iterable<unknown> {
  if (isPlainArray(source)) return source;
  const iterator = claim(source[Symbol.iterator](), step);
  return { [Symbol.iterator]: () => iterator };
}

/** Opens a source of any kind but `function`. */
export function openSource(source: unknown, step: string): Feed {
  if (isPlainArray(source)) return new ArrayFeed(source);
  if (isIterable(source)) return new IteratorFeed(claim(source[Symbol.iterator](), step));
  if (isStream(source)) return new AsyncIteratorFeed(streamIterator(claim(source, step)));
  if (isAsyncIterable(source)) return new AsyncIteratorFeed(claim(source[Symbol.asyncIterator](), step));
  return new PromiseFeed(source as PromiseLike<unknown>, (value) => openSource(checkedSource(value, step), step));
}

/** Releases a stream that a user's function made or promised, if the run ended without reading it. */
export function discardIfUnread(source: unknown): void {
  if (claimed.has(source as object)) return;
  if (isPromise(source)) source.then(discardIfUnread).catch(ignore);
  else if (isStream(source)) discardStream(claim(source, 'from'));
  else (source as Maybe<{ [DISCARD](): void }>)?.[DISCARD]?.();
}

/** Opens what a `flatMap` callback gave in an async run. */
export function openInner(given: unknown, step: string): Feed {
  const value = startIfQuery(given);
  if (sourceKindOf(value) !== 'async') return iterableFeed(innerIterable(value, step));
  if (isStream(value)) return new AsyncIteratorFeed(streamIterator(value));
  if (isAsyncIterable(value)) return new AsyncIteratorFeed(value[Symbol.asyncIterator]());
  return new PromiseFeed(value as PromiseLike<unknown>, (resolved) => openInner(resolved, step), discardIfUnread);
}
