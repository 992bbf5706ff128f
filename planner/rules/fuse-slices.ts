import { argument } from '../expr/param.js';
import type { Bounds, NodeOf, PlanNode } from '../plan/node.js';
import { type Rule, rule } from './rule.js';

/**
 * Fuses a run of `limit` and `skip` into one step.
 *
 * Safe because each keeps a stretch of positions, and a stretch of a stretch is one. It also pulls as many rows as the
 * run would: `limit(3).skip(5)` still pulls three, and a `limit(0)` anywhere pulls none.
 */
export const fuseSlices: Rule = rule('fuse-slices', ['slice'], (last, context) => {
  const run: NodeOf<'slice'>[] = [];
  let input: PlanNode = last;
  for (; input.op === 'slice'; input = input.inputs[0]) run.push(input);
  if (run.length === 1) return last;

  // The cached plan keeps the closures below, so they hold the bounds alone and not the nodes.
  const bounds = run.map(({ start, end }): Bounds => ({ start, end })).reverse();
  const stretch = context.derive((args) => {
    let [from, to] = [0, Number.POSITIVE_INFINITY];
    for (const { start, end } of bounds) {
      const length = end === undefined ? Number.POSITIVE_INFINITY : argument<number>(end, args);
      to = length === 0 ? 0 : Math.min(to, from + length);
      from = Math.min(to, from + (start === undefined ? 0 : argument<number>(start, args)));
    }
    return [from, to];
  });
  const part = (position: 0 | 1) => context.derive((args) => argument<number[]>(stretch, args)[position]);

  const start = bounds.some((bound) => bound.start) ? part(0) : undefined;
  const end = bounds.some((bound) => bound.end) ? part(1) : undefined;
  const step = start && end ? 'slice' : start ? 'skip' : 'limit';
  const fused: PlanNode = { op: 'slice', step, ...(start && { start }), ...(end && { end }), inputs: [input] };
  context.rewrote({ kind: 'slices-fused', node: fused, slices: run.reverse() });
  return fused;
});
