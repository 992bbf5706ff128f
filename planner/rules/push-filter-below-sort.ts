import { isConsistent } from '../expr/comparators.js';
import { usageOf } from '../expr/usage.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';
import { type FilterRule, filterRule, movedBelow, withRecheck } from './filter-move.js';
import { addedWork, changingInputs } from './obstacles.js';
import type { Obstacle, RuleContext } from './rule.js';

/**
 * Runs a filter before a sort or `reversed`, which then holds fewer rows.
 *
 * Safe because sorts are stable, so the survivors keep their order. A later limit might have spared the predicate some
 * rows, so one that can throw gets a recheck, and a costly one stays. It must not cross a top-k, which drops rows, nor a
 * comparator that may contradict itself, whose order of two rows depends on the others.
 */
export const pushFilterBelowSort: FilterRule = filterRule(
  'push-filter-below-sort',
  (below) => factsOf(below).reorders === true,
  (filter, below, context) => {
    const usage = usageOf(filter.predicate);
    const spared = `after ${context.show(below)} it stops at the last row that is needed`;
    return (
      (context.demand.stopsEarly ? addedWork(usage, spared) : undefined) ??
      doubtfulComparator(below, context) ??
      changingInputs(usage, context) ?? {
        description: `${context.show(filter)} runs before ${context.show(below)}, which now holds only the rows that pass.`,
        make: () => withRecheck(filter, context, (moved) => movedBelow(moved, below)),
      }
    );
  },
);

function doubtfulComparator(sort: PlanNode, context: RuleContext): Obstacle | undefined {
  if (sort.op !== 'sort' || isConsistent(sort.keys)) return undefined;
  return {
    reason: `The comparator of ${context.show(sort)} may contradict itself, as on missing values, and then every row affects the order.`,
    fix: 'Order by keys with orderBy(), or write the filter before the sort.',
  };
}
