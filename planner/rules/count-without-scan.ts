import { isReadByPosition } from './push-slice-into-source.js';
import { type Rule, rule } from './rule.js';

/**
 * Takes the `count()` of an array or range from its length.
 *
 * Safe because reading either runs no code. Any other source must be pulled to its end.
 */
export const countWithoutScan: Rule = rule('count-without-scan', ['collect'], (collect, context) => {
  const { step, collector, inputs } = collect;
  if (collector.name !== 'count' || !isReadByPosition(inputs[0])) return collect;
  context.rewrote({ kind: 'counted', node: inputs[0] });
  return { op: 'size', step, inputs };
});
