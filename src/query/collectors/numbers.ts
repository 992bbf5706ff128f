import { badArgument } from '../arguments.js';
import { readKey } from '../callbacks.js';
import { Part } from '../part.js';
import { valueCollector } from './value-collector.js';

//@count
export function count(selector?: unknown): unknown {
  if (selector === undefined) return new Part('collector', () => ({ name: 'count' }));
  return valueCollector('countValues', selector, 'count');
}

//@countDistinct
export function countDistinct(selector?: unknown): unknown {
  return valueCollector('countDistinct', selector);
}

//@sum
export function sum(selector?: unknown): unknown {
  return valueCollector('sum', selector);
}

//@sumBigInt
export function sumBigInt(selector?: unknown): unknown {
  return valueCollector('sumBigInt', selector);
}

//@average
export function average(selector?: unknown): unknown {
  return valueCollector('average', selector);
}

//@median
export function median(selector?: unknown): unknown {
  return valueCollector('median', selector);
}

//@stdDev
export function stdDev(selector?: unknown): unknown {
  return valueCollector('stdDev', selector);
}

//@summarize
export function summarize(selector?: unknown): unknown {
  return valueCollector('summarize', selector);
}

//@quantile
export function quantile(q: unknown, selector?: unknown): unknown {
  if (typeof q !== 'number' || !(q >= 0 && q <= 1)) {
    throw badArgument('quantile', 'q', q, 'Pass a number from 0 to 1, such as 0.95 for the 95th percentile.');
  }
  const of = selector === undefined ? undefined : readKey(selector, 'quantile', 'the selector');
  return new Part('collector', (params) => ({ name: 'quantile', q: params.add(q), of: params.expr(of) }));
}
