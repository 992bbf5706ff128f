import { callbackToVouchFor } from '../expr/impurity.js';
import { combineUsages, usageOfCallback } from '../expr/usage.js';
import { effectsUpTo } from '../plan/effects.js';
import type { NodeOf, PlanNode } from '../plan/node.js';
import { isPureThroughout } from '../plan/subtree-facts.js';
import type { Obstacle } from './notes.js';
import { changingInputs, heldBy } from './obstacles.js';
import { type Rule, type RuleContext, rule } from './rule.js';

/**
 * Turns a sort and a limit into a top-k, which holds `skip + limit` rows instead of all of them.
 *
 * Safe because top-k is stable too, and still computes each key once for every row, as it arrives. A comparator is
 * called on other pairs, and before the input has ended. As in JavaScript it may be called any number of
 * times, so an unknown one will do. It must have no visible effect, nor read what the input may change.
 */
export const fuseTopK: Rule = rule('fuse-top-k', ['slice'], (slice, context) => {
  const { start, end } = slice;
  const [sort] = slice.inputs;
  if (end === undefined || sort.op !== 'sort') return slice;
  const obstacle = comparatorObstacle(sort, context);
  if (obstacle) {
    context.blocked(sort, { kind: 'comparator', inner: obstacle });
    return slice;
  }
  const { step, keys, inputs } = sort;
  const topK: PlanNode = { op: 'topK', step, keys, ...(start && { start }), end, inputs };
  context.rewrote({ kind: 'top-k', node: sort, other: slice, result: topK });
  return topK;
});

function comparatorObstacle(sort: NodeOf<'sort'>, context: RuleContext): Obstacle | undefined {
  const comparators = sort.keys.flatMap(({ comparator }) => (comparator ? usageOfCallback(comparator, [0, 1]) : []));
  if (comparators.length === 0) return undefined;
  const usage = combineUsages(comparators);
  // Effects after the sort do not matter, since they start only once it has compared its last pair.
  const arrivals: PlanNode = { ...sort, keys: sort.keys.filter(({ comparator }) => comparator === undefined) };
  if (usage.impurity && !(callbackToVouchFor(usage.impurity) && isPureThroughout(arrivals))) {
    return heldBy(usage.impurity);
  }
  return changingInputs(usage, context, effectsUpTo(arrivals));
}
