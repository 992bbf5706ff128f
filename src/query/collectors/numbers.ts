import {
  AVERAGE,
  COUNT,
  COUNT_DISTINCT,
  COUNT_VALUES,
  MEDIAN,
  QUANTILE,
  STD_DEV,
  SUM,
  SUM_BIG_INT,
  SUMMARIZE,
} from '../../backends/catalog/collectors.js';
import { badArgument, refuseExtra } from '../arguments.js';
import { readKey } from '../callbacks.js';
import type { Collector } from '../types/parts.js';
import type { Having, IfMissing, Missing, Selected, Selecting, Selector, SelectorOf } from '../types/selectors.js';
import type { Amount, Decimals, Total, ZeroIfMissing } from '../types/values.js';
import { collectorPart } from './collector-part.js';
import { valueCollector } from './value-collector.js';

/**
 * What `summarize` gives. `Value` leaves out `undefined` where there is sure to be a number.
 * @example const delays: Summary = from(flights).collect(summarize('delay'));
 */
export interface Summary<Value = number | undefined> {
  count: number;
  sum: number;
  min: Value;
  max: Value;
  average: Value;
}

/**
 * Counts the rows or, with a selector, the values that are not missing. `false` is a value, so count the rows that
 * pass a test with `filtering(test, count())`.
 * @example from(users).aggregate({ users: count(), withEmail: count('email') })
 */
export function count<T>(selector?: Selector<T>): Collector<T, number>;
export function count<Name extends string>(name: Name): Collector<Having<Name>, number>;
export function count(selector?: unknown, extra?: unknown): unknown {
  if (selector === undefined) return collectorPart(COUNT, () => ({ name: 'count' }));
  return valueCollector(COUNT_VALUES, selector, extra);
}

/**
 * Counts the distinct values that are not missing.
 * @example from(flights).groupBy('origin').aggregate({ routes: countDistinct('destination') })
 */
export function countDistinct<T>(selector?: Selector<T>): Collector<T, number>;
export function countDistinct<Name extends string>(name: Name): Collector<Having<Name>, number>;
export function countDistinct(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(COUNT_DISTINCT, selector, extra);
}

/**
 * Adds the numbers that are not missing. The sum of none is 0. Decimals are added exactly, and keep their class.
 * @example from(sales).groupBy('region').aggregate({ revenue: sum('amount') })
 */
export function sum<T extends Amount | Missing = number | Missing>(): Collector<T, number | Decimals<T>>;
export function sum<T>(selector: SelectorOf<T, number>): Collector<T, number>;
export function sum<T, S extends SelectorOf<T, Amount>>(
  selector: Selecting<T, S>,
): Collector<T, Total<Selected<T, S>> | 0, Total<Selected<T, S>> | ZeroIfMissing<Selected<T, S>>>;
export function sum<Name extends string>(name: Name): Collector<Having<Name, number>, number>;
export function sum(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(SUM, selector, extra);
}

/**
 * Adds the bigints that are not missing. The sum of none is `0n`.
 * @example of(1n, 2n).collect(sumBigInt()) // 3n
 */
export function sumBigInt(): Collector<bigint | Missing, bigint>;
export function sumBigInt<T>(selector: SelectorOf<T, bigint>): Collector<T, bigint>;
export function sumBigInt<Name extends string>(name: Name): Collector<Having<Name, bigint>, bigint>;
export function sumBigInt(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(SUM_BIG_INT, selector, extra);
}

/**
 * The mean of the numbers that are not missing, or `undefined`. Decimals keep their class.
 * @example from(flights).groupBy('origin').aggregate({ delay: average('delay') })
 */
export function average<T extends Amount | Missing = number | Missing>(): Collector<
  T,
  number | Decimals<T> | undefined,
  number | Decimals<T> | IfMissing<T>
>;
export function average<T, S extends SelectorOf<T, number>>(
  selector: Selecting<T, S>,
): Collector<T, number | undefined, number | IfMissing<Selected<T, S>>>;
export function average<T, S extends SelectorOf<T, Amount>>(
  selector: Selecting<T, S>,
): Collector<T, Total<Selected<T, S>> | undefined, Total<Selected<T, S>> | IfMissing<Selected<T, S>>>;
export function average<Name extends string>(name: Name): Collector<Having<Name, number>, number | undefined>;
export function average(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(AVERAGE, selector, extra);
}

/**
 * The median of the numbers that are not missing, or `undefined`. `NaN` is skipped, unless there is nothing else.
 * @example of(1, 2, 10, 20).collect(median()) // 6
 */
export function median<T extends number | Missing>(): Collector<T, number | undefined, number | IfMissing<T>>;
export function median<T, S extends SelectorOf<T, number>>(
  selector: Selecting<T, S>,
): Collector<T, number | undefined, number | IfMissing<Selected<T, S>>>;
export function median<Name extends string>(name: Name): Collector<Having<Name, number>, number | undefined>;
export function median(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(MEDIAN, selector, extra);
}

/**
 * The sample standard deviation of the numbers that are not missing. It needs two.
 * @example of(1, 3, 5).collect(stdDev()) // 2
 */
export function stdDev(): Collector<number | Missing, number | undefined>;
export function stdDev<T>(selector: SelectorOf<T, number>): Collector<T, number | undefined>;
export function stdDev<Name extends string>(name: Name): Collector<Having<Name, number>, number | undefined>;
export function stdDev(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(STD_DEV, selector, extra);
}

/**
 * The count, sum, least, greatest and mean of the numbers that are not missing, in one pass.
 * @example of(1, 3).collect(summarize()) // { count: 2, sum: 4, min: 1, max: 3, average: 2 }
 */
export function summarize<T extends number | Missing>(): Collector<
  T,
  Summary<number | undefined>,
  Summary<number | IfMissing<T>>
>;
export function summarize<T, S extends SelectorOf<T, number>>(
  selector: Selecting<T, S>,
): Collector<T, Summary<number | undefined>, Summary<number | IfMissing<Selected<T, S>>>>;
export function summarize<Name extends string>(
  name: Name,
): Collector<Having<Name, number>, Summary<number | undefined>>;
export function summarize(selector?: unknown, extra?: unknown): unknown {
  return valueCollector(SUMMARIZE, selector, extra);
}

/**
 * The value at `q`, from 0 to 1, of the numbers that are not missing, interpolated linearly. `NaN` is skipped, as by `median`.
 * @example from(requests).collect(quantile(0.95, 'ms'))
 */
export function quantile<T extends number | Missing>(
  q: number,
): Collector<T, number | undefined, number | IfMissing<T>>;
export function quantile<T, S extends SelectorOf<T, number>>(
  q: number,
  selector: Selecting<T, S>,
): Collector<T, number | undefined, number | IfMissing<Selected<T, S>>>;
export function quantile<Name extends string>(
  q: number,
  name: Name,
): Collector<Having<Name, number>, number | undefined>;
export function quantile(q: unknown, selector?: unknown, extra?: unknown): unknown {
  refuseExtra(extra, 'quantile', 'It takes q and one selector, and interpolates linearly.');
  if (typeof q !== 'number' || !(q >= 0 && q <= 1)) {
    throw badArgument('quantile', 'q', q, 'Pass a number from 0 to 1, such as 0.95 for the 95th percentile.');
  }
  const of = selector === undefined ? undefined : readKey(selector, 'quantile', 'the selector');
  return collectorPart(QUANTILE, (params) => ({ name: 'quantile', q: params.add(q), of: params.expr(of) }));
}
