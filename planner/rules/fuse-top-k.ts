import { match, P } from 'ts-pattern';
import { combineUsages, usageOfCallback } from '../expr/usage.js';
import type { NodeOf, PlanNode } from '../plan/node.js';
import { isPureThroughout } from '../plan/subtree-facts.js';
import { changingInputs, impureStep } from './obstacles.js';
import { type Obstacle, type Rule, type RuleContext, rule } from './rule.js';

/**
 * Turns a sort and a limit into a top-k, which holds `skip + limit` rows instead of all of them.
 *
 * Safe because top-k is stable too, and still computes each key once for every row, as it arrives. A comparator is
 * called on other pairs, and before the input has ended. So it must not be impure, nor read what the input may change.
 */
export const fuseTopK: Rule = rule('fuse-top-k', ['slice'], (slice, context) =>
  match(slice)
    .with({ end: P.nonNullable, inputs: [{ op: 'sort' }] }, ({ start, end, inputs: [sort] }): PlanNode => {
      const obstacle = comparatorObstacle(sort, context);
      if (obstacle) {
        context.blocked(sort, { ...obstacle, fix: 'For a top-k, order by keys in place of the comparator.' });
        return slice;
      }
      const { step, keys, inputs } = sort;
      const topK: PlanNode = { op: 'topK', step, keys, ...(start && { start }), end, inputs };
      context.rewrote(
        `${context.show(sort)} and ${context.show(slice)} become ${context.show(topK)}, with no full sort.`,
      );
      return topK;
    })
    .otherwise(() => slice),
);

function comparatorObstacle(sort: NodeOf<'sort'>, context: RuleContext): Obstacle | undefined {
  const comparators = sort.keys.flatMap(({ comparator }) => (comparator ? usageOfCallback(comparator, [0, 1]) : []));
  // Effects after the sort do not matter, since they start only once it has compared its last pair.
  if (comparators.length === 0 || isPureThroughout(sort)) return undefined;
  const usage = combineUsages(comparators);
  return usage.impurity ? impureStep(sort, context) : changingInputs(usage, context);
}
