import { type Reshaping, rebase } from '../expr/rebase.js';
import { usageOf } from '../expr/usage.js';
import { factsOf } from '../plan/facts.js';
import { type FilterRule, filterRule, movedBelow } from './filter-move.js';
import { unknownFields } from './obstacles.js';

/**
 * Runs a filter before a `map`, `extend`, `select`, `omit` or `rename`, which then works on the survivors alone.
 *
 * Safe because the step is pure and gives one row for each, so the filter judges the same rows at the same time, and
 * each field that it reads is computed just as the step would. It must not move if it reads a field that only the step
 * can compute, or lets the row escape.
 */
export const pushFilterBelowMap: FilterRule = filterRule(
  'push-filter-below-map',
  (below) => below.op !== 'recheck' && factsOf(below).keepsCount === true && factsOf(below).rowByRow === true,
  (filter, below) => {
    const { reshaping } = factsOf(below);
    return (
      unknownFields(usageOf(filter.predicate), below, reshaping) ?? {
        change: { kind: 'below-map', node: filter, other: below },
        make: () => movedBelow(filter, below, rebase(filter.predicate, reshaping as Reshaping)),
      }
    );
  },
);
