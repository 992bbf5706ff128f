import type { ValueCollectorName } from '../../../planner/plan/collector-spec.js';
import { refuseExtra } from '../arguments.js';
import { readKey } from '../callbacks.js';
import { Part } from '../part.js';

/**
 * Makes a collector that folds one value of each row, or the row itself without a selector.
 * @example valueCollector('sum', 'amount')
 */
export function valueCollector(name: ValueCollectorName, selector: unknown, extra?: unknown): Part<'collector'> {
  const step = name === 'countValues' ? 'count' : name;
  refuseExtra(extra, step, 'It takes one selector. For several fields, pass a function.');
  const of = selector === undefined ? undefined : readKey(selector, step, 'the selector');
  return new Part('collector', (params) => ({ name, of: params.expr(of) }));
}
