import type { Args } from '../../planner/expr/param.js';
import type { CollectorSpec, CustomCollectorSpec } from '../../planner/plan/collector-spec.js';
import { callbackOf, initialOf } from '../expressions/evaluate.js';
import type { Accumulator } from './accumulator.js';

/** The state of a fold without an initial value, until its first row. */
const NO_ROWS = Symbol('no rows');

/** Folds the rows from the left. It has no `merge`, since a reducer need not be associative. */
export function reducing(spec: Extract<CollectorSpec, { name: 'reducing' }>, args: Args): Accumulator {
  const reducer = callbackOf(spec.reducer, args);
  if (spec.initial !== undefined) {
    return {
      create: initialOf(spec.initial, args),
      add: (state, row) => reducer(state, row),
      finish: (state) => state,
    };
  }
  return {
    create: () => NO_ROWS,
    add: (state, row) => (state === NO_ROWS ? row : reducer(state, row)),
    finish: (state) => (state === NO_ROWS ? undefined : state),
  };
}

/** A user's own collector. Its functions are wrapped so that none of them gets the accumulator as `this`. */
export function custom(spec: CustomCollectorSpec, args: Args): Accumulator {
  const create = callbackOf(spec.create, args);
  const add = callbackOf(spec.add, args);
  const merge = spec.merge && callbackOf(spec.merge, args);
  const finish = spec.finish && callbackOf(spec.finish, args);
  return {
    create: () => create(),
    add: (state, row) => add(state, row),
    finish: (state) => (finish === undefined ? state : finish(state)),
    merge: merge && ((state, later) => merge(state, later)),
  };
}
