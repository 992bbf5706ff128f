import { withInputs } from '../plan/walk.js';
import { type FilterRule, filterRule, movedOnto } from './filter-move.js';

/** Past this many inputs, copying a step into each would grow the plan by more than it could gain. */
export const MAX_CONCAT_COPIES = 16;

/**
 * Gives each input of a `concat` its own copy of a filter, from where each copy can move on.
 *
 * Safe because the copies together see the same rows, in the same order and at the same time.
 */
export const pushFilterIntoConcat: FilterRule = filterRule(
  'push-filter-into-concat',
  (below) => below.op === 'concat' && below.inputs.length <= MAX_CONCAT_COPIES,
  (filter, concat) => ({
    change: { kind: 'filter-into-concat', node: filter },
    make: () =>
      withInputs(
        concat,
        concat.inputs.map((input) => movedOnto(filter, input)),
      ),
  }),
);
