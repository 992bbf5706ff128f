import { impureStep } from './obstacles.js';
import { type Rule, rule } from './rule.js';

/**
 * Drops a sort whose order nothing can see, as under `count()`.
 *
 * Safe because the steps after it take every row and give the same result in any order. It must stay ahead of a limit,
 * a sum (floating point depends on the order) and any impure step.
 */
export const dropUnneededSort: Rule = rule('drop-unneeded-sort', ['sort', 'reversed'], (sort, context) => {
  if (context.demand.order) return sort;
  const obstacle = impureStep(sort);
  if (obstacle) {
    context.blocked(sort, obstacle);
    return sort;
  }
  context.rewrote({ kind: 'sort-dropped', node: sort });
  return sort.inputs[0];
});
