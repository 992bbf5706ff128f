import { FIRST, LAST, MAX, MAX_BY, MIN, MIN_BY } from '../../backends/catalog/collectors.js';
import { readOrderKeys } from '../order-keys.js';
import type { Cleared, Immediate, Waiting } from '../types/mistakes.js';
import type { Collector, OrderKey } from '../types/parts.js';
import type { IfMissing, Selected, Selecting, Selector } from '../types/selectors.js';
import { collectorPart } from './collector-part.js';
import { valueCollector } from './value-collector.js';

/**
 * The least value that is not missing, or `undefined`. `minBy` gives the row.
 * @example from(flights).groupBy('origin').aggregate({ delay: min('delay') })
 */
export function min<T>(): Collector<T, NonNullable<T> | undefined, NonNullable<T> | IfMissing<T>>;
export function min<T, S extends Selector<T>, Suspect extends Waiting<T> = Cleared>(
  selector: Immediate<Suspect, Selecting<T, S>>,
): Collector<T, NonNullable<Selected<T, S>> | undefined, NonNullable<Selected<T, S>> | IfMissing<Selected<T, S>>>;
export function min(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(MIN, selector, extra);
}

/**
 * The greatest value that is not missing, or `undefined`. `maxBy` gives the row.
 * @example from(flights).groupBy('origin').aggregate({ delay: max('delay') })
 */
export function max<T>(): Collector<T, NonNullable<T> | undefined, NonNullable<T> | IfMissing<T>>;
export function max<T, S extends Selector<T>, Suspect extends Waiting<T> = Cleared>(
  selector: Immediate<Suspect, Selecting<T, S>>,
): Collector<T, NonNullable<Selected<T, S>> | undefined, NonNullable<Selected<T, S>> | IfMissing<Selected<T, S>>>;
export function max(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(MAX, selector, extra);
}

/**
 * The first row, or its value even if that is missing. Of no rows it is `undefined`.
 * @example from(prices).groupBy('day').aggregate({ open: first('price') })
 */
export function first<T>(): Collector<T, T | undefined, T>;
export function first<T, S extends Selector<T>>(
  selector: Selecting<T, S>,
): Collector<T, Selected<T, S> | undefined, Selected<T, S>>;
export function first(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(FIRST, selector, extra);
}

/**
 * The last row, or its value even if that is missing. Of no rows it is `undefined`.
 * @example from(prices).groupBy('day').aggregate({ close: last('price') })
 */
export function last<T>(): Collector<T, T | undefined, T>;
export function last<T, S extends Selector<T>>(
  selector: Selecting<T, S>,
): Collector<T, Selected<T, S> | undefined, Selected<T, S>>;
export function last(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(LAST, selector, extra);
}

/**
 * The row with the least keys, the first of equals, or `undefined`.
 * @example from(flights).collect(groupingBy('origin', minBy('delay')))
 */
export function minBy<T, Suspect extends Waiting<T> = Cleared>(
  ...keys: Immediate<Suspect, OrderKey<T>>[]
): Collector<T, T | undefined, T>;
export function minBy(...keys: unknown[]): unknown {
  const describeKeys = readOrderKeys(keys, 'minBy');
  return collectorPart(MIN_BY, (params) => ({ name: 'minBy', keys: describeKeys(params) }));
}

/**
 * The row with the greatest keys, the first of equals, or `undefined`.
 * @example from(flights).collect(groupingBy('origin', maxBy('delay')))
 */
export function maxBy<T, Suspect extends Waiting<T> = Cleared>(
  ...keys: Immediate<Suspect, OrderKey<T>>[]
): Collector<T, T | undefined, T>;
export function maxBy(...keys: unknown[]): unknown {
  const describeKeys = readOrderKeys(keys, 'maxBy');
  return collectorPart(MAX_BY, (params) => ({ name: 'maxBy', keys: describeKeys(params) }));
}
