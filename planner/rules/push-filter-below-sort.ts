import { usageOf } from '../expr/usage.js';
import { factsOf } from '../plan/facts.js';
import { type FilterRule, filterRule, movedBelow, withRecheck } from './filter-move.js';
import { changingInputs } from './obstacles.js';

/**
 * Runs a filter before a sort or `reversed`, which then holds fewer rows.
 *
 * Safe because sorts are stable, so the survivors keep their order. A later limit might have spared the predicate some
 * rows, so one that can throw gets a recheck. It must not cross a top-k, which drops rows.
 */
export const pushFilterBelowSort: FilterRule = filterRule(
  'push-filter-below-sort',
  (below) => factsOf(below).reorders === true,
  (filter, below, context) =>
    changingInputs(usageOf(filter.predicate), context) ?? {
      description: `${context.show(filter)} runs before ${context.show(below)}, which now holds only the rows that pass.`,
      make: () => withRecheck(filter, context, (moved) => movedBelow(moved, below)),
    },
);
