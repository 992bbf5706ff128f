import { CORRELATION, VARIANCE } from '../../backends/catalog/collectors.js';
import { refuseExtra } from '../arguments.js';
import { readKey } from '../callbacks.js';
import type { Collector } from '../types/parts.js';
import type { Having, Missing, SelectorOf } from '../types/selectors.js';
import { collectorPart } from './collector-part.js';
import { valueCollector } from './value-collector.js';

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
export function correlation<T>(x: SelectorOf<T, number>, y: SelectorOf<T, number>): Collector<T, number | undefined>;
export function correlation<X extends string, Y extends string>(
  x: X,
  y: Y,
): Collector<Having<X | Y, number>, number | undefined>;
export function correlation(x: unknown, y: unknown, extra?: unknown): unknown {
  refuseExtra(extra, 'correlation', "It takes two selectors, and is always Pearson's.");
  const xKey = readKey(x, 'correlation', 'the first selector');
  const yKey = readKey(y, 'correlation', 'the second selector');
  return collectorPart(CORRELATION, (params) => ({ name: 'correlation', x: params.expr(xKey), y: params.expr(yKey) }));
}
