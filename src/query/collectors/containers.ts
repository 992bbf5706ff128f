import { JOINING, TO_ARRAY, TO_MAP, TO_SET } from '../../backends/catalog/collectors.js';
import { badArgument, refuseExtra } from '../arguments.js';
import { readKey, readSelector, readUnbound } from '../callbacks.js';
import type { Collector } from '../types/parts.js';
import type { Selected, Selecting, Selector } from '../types/selectors.js';
import { collectorPart } from './collector-part.js';

/**
 * Collects the rows into an array.
 * @example from(users).groupBy('team').aggregate({ members: toArray() })
 */
export function toArray<T>(): Collector<T, T[]>;
export function toArray(extra?: unknown): unknown {
  refuseExtra(extra, 'toArray', 'Use mapping(selector, toArray()).');
  return collectorPart(TO_ARRAY, () => ({ name: 'toArray' }));
}

/**
 * Collects the distinct rows. Dates, arrays and plain objects are compared by content.
 * @example from(flights).collect(mapping('origin', toSet()))
 */
export function toSet<T>(): Collector<T, Set<T>>;
export function toSet(extra?: unknown): unknown {
  refuseExtra(extra, 'toSet', 'Use mapping(selector, toSet()).');
  return collectorPart(TO_SET, () => ({ name: 'toSet' }));
}

/**
 * Collects a `Map` from each row's key to the row, or to its `value`. A repeated key is an error unless `merge` is given.
 * @example from(sales).collect(toMap('customer', 'amount', (a, b) => a + b))
 */
export function toMap<T, Key extends Selector<T>>(key: Selecting<T, Key>): Collector<T, Map<Selected<T, Key>, T>>;
export function toMap<T, Key extends Selector<T>, Value extends Selector<T>>(
  key: Selecting<T, Key>,
  value: Selecting<T, Value>,
  merge?: (earlier: Selected<T, Value>, later: Selected<T, Value>) => Selected<T, Value>,
): Collector<T, Map<Selected<T, Key>, Selected<T, Value>>>;
export function toMap(key: unknown, value?: unknown, merge?: unknown): unknown {
  const keyOf = readKey(key, 'toMap');
  const entryOf = value === undefined ? undefined : readSelector(value, 'toMap', 'the value');
  const mergeValues = merge === undefined ? undefined : readUnbound(merge, 'toMap', 'merge');
  return collectorPart(TO_MAP, (params) => ({
    name: 'toMap',
    key: params.expr(keyOf),
    value: params.expr(entryOf),
    ...(mergeValues && { merge: params.callback(mergeValues) }),
  }));
}

/**
 * Joins the rows that are not missing into one string.
 * @example of('a', 'b').collect(joining(', ', '[', ']')) // '[a, b]'
 */
export function joining(separator?: string, prefix?: string, suffix?: string): Collector<unknown, string>;
export function joining(separator: unknown = '', prefix: unknown = '', suffix: unknown = ''): unknown {
  for (const [role, text] of Object.entries({ separator, prefix, suffix })) {
    if (typeof text !== 'string') throw badArgument('joining', `the ${role}`, text, 'Pass a string.');
  }
  return collectorPart(JOINING, (params) => ({
    name: 'joining',
    separator: params.add(separator),
    prefix: params.add(prefix),
    suffix: params.add(suffix),
  }));
}
