import { isConsistent } from '../expr/comparators.js';
import { usageOf } from '../expr/usage.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';
import { type Filter, type FilterRule, filterRule, movedBelow, withRecheck, withRecheckIfSeen } from './filter-move.js';
import type { Obstacle } from './notes.js';
import { addedWork, changingInputs } from './obstacles.js';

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
    const move = (moved: Filter) => movedBelow(moved, below);
    return (
      (context.demand.stopsEarly ? addedWork(usage, 'costly-after-sort', below) : undefined) ??
      doubtfulComparator(below) ??
      changingInputs(usage, context) ?? {
        change: { kind: 'below-sort', node: filter, other: below },
        make: () => (usage.runs === undefined ? withRecheckIfSeen : withRecheck)(filter, context, move),
      }
    );
  },
);

function doubtfulComparator(sort: PlanNode): Obstacle | undefined {
  if (sort.op !== 'sort' || isConsistent(sort.keys)) return undefined;
  return { kind: 'doubtful-comparator', other: sort };
}
