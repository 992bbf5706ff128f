import { WHOLE_ROW } from '../../../planner/expr/expr.js';
import type { Step } from '../../backends/step.js';
import { QuernError } from '../../errors.js';
import { badArgument } from '../arguments.js';
import { readComparator, readKey, readUnbound } from '../callbacks.js';
import { readInitial } from '../collectors/read.js';
import { readOrderKeys } from '../order-keys.js';
import { Part } from '../part.js';
import { describedStep, fixedStep } from './shapes.js';

/** Makes a `sorted`, which orders the rows themselves. */
export function sortedStep(input: Step, comparator: unknown): Step {
  const compare = comparator === undefined ? undefined : readComparator(comparator, 'sorted');
  return describedStep([input], (params) => ({
    op: 'sort',
    step: 'sorted',
    keys: [{ by: WHOLE_ROW, ...(compare && { comparator: params.callback(compare) }) }],
  }));
}

/** Makes an `orderBy`. */
export function orderByStep(input: Step, keys: readonly unknown[]): Step {
  const describeKeys = readOrderKeys(keys, 'orderBy');
  return describedStep([input], (params) => ({ op: 'sort', step: 'orderBy', keys: describeKeys(params) }));
}

/** Makes a `distinct`, of whole rows if there are no keys. */
export function distinctStep(input: Step, step: string, keys: readonly unknown[]): Step {
  if (keys.length === 0) return fixedStep({ op: 'distinct', step, keys: [WHOLE_ROW] }, [input]);
  return describedStep([input], (params) => ({
    op: 'distinct',
    step,
    keys: keys.map((key) => params.expr(readKey(key, step))),
  }));
}

/** Makes a `scan`. */
export function scanStep(input: Step, reducer: unknown, initial: readonly unknown[]): Step {
  if (initial.length === 0) {
    throw new QuernError('BAD_ARGUMENT', 'scan: there is no initial value. Pass one, as in scan((a, b) => a + b, 0).');
  }
  return describedStep([input], (params) => ({
    op: 'scan',
    step: 'scan',
    reducer: params.callback(readUnbound(reducer, 'scan', 'the reducer')),
    initial: readInitial(initial[0], 'scan')(params),
  }));
}

/** Makes a `gather`. */
export function gatherStep(input: Step, gatherer: unknown): Step {
  const describe = Part.open(gatherer, 'gatherer');
  if (describe === undefined) {
    throw badArgument('gather', 'the gatherer', gatherer, 'Make one with gatherer({ step }).');
  }
  return describedStep([input], (params) => ({ op: 'gather', step: 'gather', ...describe(params) }));
}
