import { CORRELATION, MODE, TOP, VARIANCE } from '../../backends/catalog/collectors.js';
import { readCount, refuseExtra } from '../arguments.js';
import { readKey } from '../callbacks.js';
import { readOrderKeys } from '../order-keys.js';
import type { Cleared, Immediate, Waiting } from '../types/mistakes.js';
import type { Collector, OrderKey } from '../types/parts.js';
import type { Having, IfMissing, Missing, Selected, Selecting, Selector, SelectorOf } from '../types/selectors.js';
import { collectorPart } from './collector-part.js';
import { valueCollector } from './value-collector.js';

/**
 * A selector of numbers. Only a function is used to infer the row: from names, it would be inferred to require both
 * fields.
 */
type NumberOf<T> = SelectorOf<NoInfer<T>, number> | ((row: T) => number | Missing);

/** A row with one of two names fits `Having` both, so where the row is known, that would let a misspelt one pass. */
type WithoutKnownRow<T> = unknown extends T ? unknown : never;

/**
 * The sample variance of the numbers that are not missing. It needs two.
 * @example of(1, 3, 5).collect(variance()) // 4
 */
export function variance(): Collector<number | Missing, number | undefined>;
export function variance<T>(selector: SelectorOf<T, number>): Collector<T, number | undefined>;
export function variance<Name extends string>(name: Name): Collector<Having<Name, number>, number | undefined>;
export function variance(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(VARIANCE, selector, extra);
}

/**
 * Pearson's correlation, from -1 to 1, over the rows that have both numbers. It is `undefined` unless both vary.
 * @example from(flights).groupBy('origin').aggregate({ r: correlation('distance', 'delay') })
 */
export function correlation<T>(x: NumberOf<T>, y: NumberOf<T>): Collector<T, number | undefined>;
export function correlation<X extends string, Y extends string, T = unknown>(
  x: X,
  y: Y & NoInfer<WithoutKnownRow<T>>,
): Collector<T & Having<X | Y, number>, number | undefined>;
export function correlation(x: unknown, y: unknown, extra?: unknown): unknown {
  refuseExtra(extra, 'correlation', "It takes two selectors, and is always Pearson's.");
  const xKey = readKey(x, 'correlation', 'the first selector');
  const yKey = readKey(y, 'correlation', 'the second selector');
  return collectorPart(CORRELATION, (params) => ({ name: 'correlation', x: params.expr(xKey), y: params.expr(yKey) }));
}

/**
 * The commonest value that is not missing, or `undefined`. Of equally common ones it is the first seen.
 * @example from(flights).groupBy('origin').aggregate({ usual: mode('destination') })
 */
export function mode<T>(): Collector<T, NonNullable<T> | undefined, NonNullable<T> | IfMissing<T>>;
export function mode<T, S extends Selector<T>, Suspect extends Waiting<T> = Cleared>(
  selector: Immediate<Suspect, Selecting<T, S>>,
): Collector<T, NonNullable<Selected<T, S>> | undefined, NonNullable<Selected<T, S>> | IfMissing<Selected<T, S>>>;
export function mode(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(MODE, selector, extra);
}

/**
 * The first `count` rows in the order of the keys, as `orderBy` and `limit` give them. It holds `O(count)` rows.
 * @example from(flights).groupBy('origin').aggregate({ worst: top(3, desc('delay')) })
 */
export function top<T, Suspect extends Waiting<T> = Cleared>(
  count: number,
  ...keys: Immediate<Suspect, OrderKey<T>>[]
): Collector<T, T[]>;
export function top(count: unknown, ...keys: unknown[]): unknown {
  const size = readCount(count, 'top');
  const describeKeys = readOrderKeys(keys, 'top');
  return collectorPart(TOP, (params) => ({ name: 'top', size: params.add(size), keys: describeKeys(params) }));
}
