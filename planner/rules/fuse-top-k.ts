import { match, P } from 'ts-pattern';
import { usageOfCallback } from '../expr/usage.js';
import type { PlanNode } from '../plan/node.js';
import { impureStep } from './obstacles.js';
import { type Rule, rule } from './rule.js';

/**
 * Turns a sort and a limit into a top-k, which holds `skip + limit` rows instead of all of them.
 *
 * Safe because top-k is stable too, and still computes each key once for every row. It must not replace a sort with an
 * impure comparator, which would be called on other pairs.
 */
export const fuseTopK: Rule = rule('fuse-top-k', ['slice'], (slice, context) =>
  match(slice)
    .with({ end: P.nonNullable, inputs: [{ op: 'sort' }] }, ({ start, end, inputs: [sort] }): PlanNode => {
      const { step, keys, inputs } = sort;
      const hasImpureComparator = keys.some(({ comparator }) => comparator && usageOfCallback(comparator, []).impurity);
      const obstacle = hasImpureComparator ? impureStep(sort, context, slice) : undefined;
      if (obstacle) {
        context.blocked(slice, obstacle);
        return slice;
      }
      const topK: PlanNode = { op: 'topK', step, keys, ...(start && { start }), end, inputs };
      context.rewrote(
        `${context.show(sort)} and ${context.show(slice)} become ${context.show(topK)}, with no full sort.`,
      );
      return topK;
    })
    .otherwise(() => slice),
);
