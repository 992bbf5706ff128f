import type { PlanNode } from '../plan/node.js';
import { withInputs } from '../plan/walk.js';
import { MAX_CONCAT_COPIES } from './push-filter-into-concat.js';
import { type Rule, rule } from './rule.js';

/**
 * Gives each input of a `concat` the limit that follows it, so that a sorted input becomes a top-k.
 *
 * Safe because no input can contribute more rows than the limit. The limit itself must stay, and a skip must not be
 * copied, since both count rows across the inputs.
 */
export const pushLimitIntoConcat: Rule = rule('push-limit-into-concat', ['slice'], (slice, context) => {
  const { end, copied } = slice;
  const [concat] = slice.inputs;
  if (end === undefined || copied || concat.op !== 'concat' || concat.inputs.length > MAX_CONCAT_COPIES) return slice;
  context.rewrote({ kind: 'limit-into-concat', node: slice });
  const limited = concat.inputs.map((input): PlanNode => ({ op: 'slice', step: 'limit', end, inputs: [input] }));
  return { ...slice, copied: true, inputs: [withInputs(concat, limited)] };
});
