import type { ValueCollectorName } from '../../../planner/plan/collector-spec.js';
import { readKey } from '../callbacks.js';
import { Part } from '../part.js';

/**
 * Makes a collector that folds one value of each row, or the row itself without a selector.
 * @example valueCollector('sum', 'amount')
 */
export function valueCollector(name: ValueCollectorName, selector: unknown, step: string = name): Part<'collector'> {
  const of = selector === undefined ? undefined : readKey(selector, step, 'the selector');
  return new Part('collector', (params) => ({ name, of: params.expr(of) }));
}
