import type { SortKey } from '../../planner/expr/expr.js';
import type { Args } from '../../planner/expr/param.js';
import type { Evaluator } from '../expressions/evaluate.js';
import { sortKeyReader } from '../expressions/key-reader.js';
import { TupleOrder } from '../expressions/order-keys.js';
import { isMissing } from '../values/equality.js';
import { checkOrderable, compareValues, isUnordered } from '../values/order.js';
import type { Accumulator } from './accumulator.js';

/** Whether a later value takes the place of the best so far. Both are orderable, and neither is missing. */
export function displaces(goal: 'min' | 'max', best: unknown, value: unknown): boolean {
  if (typeof value === 'number' && typeof best === 'number' && !Number.isNaN(best)) {
    return goal === 'min' ? value < best : value > best;
  }
  if (isUnordered(value)) return false;
  if (isUnordered(best)) return true;
  const order = compareValues(value, best);
  return goal === 'min' ? order < 0 : order > 0;
}

/** One step of `min`. `best` is `undefined` until a value has been taken. */
export function lesser(best: unknown, value: unknown): unknown {
  if (typeof value === 'number' && typeof best === 'number') {
    if (value >= best) return best;
    if (value < best) return value;
  }
  return better('min', best, value);
}

/** One step of `max`. `best` is `undefined` until a value has been taken. */
export function greater(best: unknown, value: unknown): unknown {
  if (typeof value === 'number' && typeof best === 'number') {
    if (value <= best) return best;
    if (value > best) return value;
  }
  return better('max', best, value);
}

function better(goal: 'min' | 'max', best: unknown, value: unknown): unknown {
  if (isMissing(value)) return best;
  checkOrderable(value, goal);
  return best === undefined || displaces(goal, best, value) ? value : best;
}

/** The least or greatest value, by `lesser` or `greater`. */
export function extreme(choose: typeof lesser, of: Evaluator): Accumulator {
  return {
    create: () => undefined,
    add: (best, row) => choose(best, of(row)),
    finish: (best) => best,
    merge: choose,
  };
}

type Leader = { readonly row: unknown; readonly tuple: readonly unknown[] } | undefined;

/** The first row whose keys are least or greatest. A missing key loses either way. */
export function extremeRow(step: 'minBy' | 'maxBy', keys: readonly SortKey[], args: Args): Accumulator<Leader> {
  const bestFirst = keys.map((key): SortKey => {
    const descending = (step === 'maxBy') !== (key.descending === true);
    return { ...key, descending: descending || undefined, missingFirst: undefined };
  });
  const order = new TupleOrder(bestFirst, args, step);
  const keysOf = sortKeyReader(keys, args);

  return {
    create: () => undefined,
    add(leader, row) {
      const tuple = keysOf(row);
      order.check(tuple);
      return leader === undefined || order.compare(tuple, leader.tuple) < 0 ? { row, tuple: tuple.slice() } : leader;
    },
    finish: (leader) => leader?.row,
    merge(leader, later: Leader) {
      if (leader === undefined || later === undefined) return leader ?? later;
      return order.compare(later.tuple, leader.tuple) < 0 ? later : leader;
    },
  };
}
