import { type Reshaping, rebase } from '../expr/rebase.js';
import { usageOf } from '../expr/usage.js';
import { factsOf } from '../plan/facts.js';
import { type FilterRule, filterRule, movedBelow } from './filter-move.js';
import { changingInputs, unknownFields } from './obstacles.js';

/**
 * Runs a filter on the fields that an `unpivot` keeps before it, once for each row in place of once for each name.
 *
 * Safe because all the rows that one row becomes agree in those fields, and there is at least one. It must not move if
 * it reads the name or the value, or if a later step could change its verdict between two of those rows.
 */
export const pushFilterBelowUnpivot: FilterRule = filterRule(
  'push-filter-below-unpivot',
  (below) => below.op === 'unpivot',
  (filter, below, context) => {
    const usage = usageOf(filter.predicate);
    const reshaping = factsOf(below).reshaping as Reshaping;
    return (
      unknownFields(usage, below, reshaping) ??
      changingInputs(usage, context) ?? {
        change: { kind: 'below-map', node: filter, other: below },
        make: () => movedBelow(filter, below, rebase(filter.predicate, reshaping)),
      }
    );
  },
);
