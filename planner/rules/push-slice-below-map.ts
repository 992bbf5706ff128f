import { factsOf } from '../plan/facts.js';
import type { NodeOf, PlanNode } from '../plan/node.js';
import { withInput } from '../plan/walk.js';
import { impureStep } from './obstacles.js';
import { type Rule, rule } from './rule.js';

/**
 * Runs a limit or skip before the one-to-one steps ahead of it. Skipped rows are then never mapped, and a limit can
 * meet a sort or a source.
 *
 * Safe because such steps keep every row's position. A limit changes nothing that they see. A skip does, so it must not
 * pass an impure step, one that counts or remembers rows (`indexed`, `scan`), or a recheck, whose error is owed even for
 * a skipped row.
 */
export const pushSliceBelowMap: Rule = rule('push-slice-below-map', ['slice'], (slice, context) => {
  const passed: PlanNode[] = [];
  let [input] = slice.inputs;
  for (; factsOf(input).keepsCount; input = input.inputs[0] as PlanNode) {
    if (slice.start !== undefined) {
      const obstacle = impureStep(input, slice);
      if (obstacle) context.blocked(slice, obstacle);
      if (obstacle || !factsOf(input).rowByRow || input.op === 'recheck') break;
    }
    passed.push(input);
  }
  if (passed.length === 0) return withLimitApart(slice);

  // A recheck is the planner's own step, so passing only that is not worth a sentence.
  const written = passed.findLast((step) => step.op !== 'recheck');
  if (written) {
    context.rewrote({ kind: 'slice-below-map', node: slice, other: written });
  }
  return passed.reduceRight<PlanNode>((below, step) => withInput(step, below), withInput(slice, input));
});

/** Where a skip must stay, its limit can still go on alone to meet a sort. */
function withLimitApart(slice: NodeOf<'slice'>): PlanNode {
  const { start, end, inputs } = slice;
  const [held] = inputs;
  if (start === undefined || end === undefined || !factsOf(held).keepsCount) return slice;
  let origin = held;
  while (factsOf(origin).keepsCount) origin = origin.inputs[0] as PlanNode;
  if (origin.op !== 'sort') return slice;

  const limit: PlanNode = { op: 'slice', step: 'limit', end, inputs: [held.inputs[0] as PlanNode] };
  return { op: 'slice', step: 'skip', start, inputs: [withInput(held, limit)] };
}
