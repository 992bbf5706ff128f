import { readOrderKeys } from '../order-keys.js';
import { Part } from '../part.js';
import { valueCollector } from './value-collector.js';

//@min
export function min(selector?: unknown): unknown {
  return valueCollector('min', selector);
}

//@max
export function max(selector?: unknown): unknown {
  return valueCollector('max', selector);
}

//@first
export function first(selector?: unknown): unknown {
  return valueCollector('first', selector);
}

//@last
export function last(selector?: unknown): unknown {
  return valueCollector('last', selector);
}

//@minBy
export function minBy(...keys: unknown[]): unknown {
  const describeKeys = readOrderKeys(keys, 'minBy');
  return new Part('collector', (params) => ({ name: 'minBy', keys: describeKeys(params) }));
}

//@maxBy
export function maxBy(...keys: unknown[]): unknown {
  const describeKeys = readOrderKeys(keys, 'maxBy');
  return new Part('collector', (params) => ({ name: 'maxBy', keys: describeKeys(params) }));
}
