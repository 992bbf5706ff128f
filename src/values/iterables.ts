import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isMissing } from './equality.js';

const NO_ITEMS: readonly unknown[] = [];

/** The items that `flatMap` and `flatMapping` take from a value. A missing value has none. */
export function innerIterable(value: unknown, step: string): Iterable<unknown> {
  if (isMissing(value)) return NO_ITEMS;
  if (typeof (value as Iterable<unknown>)[Symbol.iterator] === 'function') return value as Iterable<unknown>;

  const fix = isAsync(value)
    ? 'Only flatMap on an async query waits for its items: call toAsync(), then flatMap.'
    : 'Give an array or another iterable, such as [value], or null for no items.';
  throw new QuernError('NOT_ITERABLE', `${step}: ${showValue(value)} is not iterable. ${fix}`);
}

function isAsync(value: unknown): boolean {
  return typeof (value as PromiseLike<unknown>).then === 'function' || Symbol.asyncIterator in Object(value);
}
