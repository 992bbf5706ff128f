import type { Named } from '../../../planner/expr/expr.js';
import type { CollectorSpec, Initial } from '../../../planner/plan/collector-spec.js';
import { showName } from '../../../planner/show-value.js';
import { isObject } from '../../values/kinds.js';
import { badArgument, readEntries } from '../arguments.js';
import { readUnbound } from '../callbacks.js';
import { type Describe, Part } from '../part.js';

/** Checks that an argument is a collector. */
export function readCollector(collector: unknown, step: string, role = 'the collector'): Describe<CollectorSpec> {
  const describe = Part.open(collector, 'collector');
  if (describe !== undefined) return describe;
  const fix =
    typeof collector === 'function'
      ? 'Call it to make a collector: count(), not count.'
      : "Pass a collector, such as count() or sum('amount'), or make one with collector({ create, add }).";
  throw badArgument(step, role, collector, fix);
}

/** Checks an object of collectors. */
export function readCollectors(collectors: unknown, step: string): Describe<Named<CollectorSpec>[]> {
  const parts = readEntries(collectors, step, '{ orders: count() }').map(([name, collector]) => ({
    name,
    describe: readCollector(collector, step, showName(name)),
  }));
  return (params) => parts.map(({ name, describe }) => ({ name, value: describe(params) }));
}

/** Checks where a fold starts. An object is refused, since every run and every group would share it. */
export function readInitial(initial: unknown, step: string): Describe<Initial> {
  if (typeof initial === 'function') {
    const make = readUnbound(initial, step, 'the initial value');
    return (params) => ({ make: params.callback(make) });
  }
  if (isObject(initial)) {
    const fix = 'Every run would share that object, so pass a function that makes it, as in () => [].';
    throw badArgument(step, 'the initial value', initial, fix);
  }
  return (params) => ({ value: params.add(initial) });
}
