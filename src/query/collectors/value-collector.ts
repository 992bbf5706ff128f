import type { ValueCollectorName } from '../../../planner/plan/collector-spec.js';
import type { CollectorKind } from '../../backends/catalog/provide.js';
import { refuseExtra } from '../arguments.js';
import { readKey } from '../callbacks.js';
import type { Part } from '../part.js';
import { collectorPart } from './collector-part.js';

/** Makes a collector that folds one value of each row, or the row itself without a selector. */
export function valueCollector<Name extends ValueCollectorName>(
  kind: CollectorKind<Name>,
  selector: unknown,
  extra?: unknown,
): Part<'collector'> {
  const { name } = kind;
  const step = name === 'countValues' ? 'count' : name;
  refuseExtra(extra, step, 'It takes one selector. For several fields, pass a function.');
  const of = selector === undefined ? undefined : readKey(selector, step, 'the selector');
  return collectorPart(kind, (params) => ({ name, of: params.expr(of) }));
}
