import type { Named } from '../../../planner/expr/expr.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { showName } from '../../../planner/show-value.js';
import type { Step } from '../../backends/step.js';
import { QuernError } from '../../errors.js';
import { badArgument, isPlainObject } from '../arguments.js';
import { readKey } from '../callbacks.js';
import { readCollectors } from '../collectors/read.js';
import type { CheckedSelector, Params } from '../params.js';
import { describedStep } from './shapes.js';

/** The keys of a `groupBy`, each with the name that it has in the result. */
export type GroupKeys = readonly Named<CheckedSelector>[];

const KEY_FORMS = "Pass field names, or objects that name each key, as in { state: ['airport', 'state'] }.";

/** Checks the arguments of `groupBy`: names and objects of selectors, in any order. A repeated name counts once. */
export function readGroupKeys(args: readonly unknown[]): GroupKeys {
  const keys = Array.from(new Set(args)).flatMap(keysOf);
  if (keys.length === 0) {
    throw new QuernError('BAD_ARGUMENT', 'groupBy: there is no key. Name one, or use aggregate() alone for one row.');
  }
  const names = new Set<string>();
  for (const { name } of keys) {
    if (names.has(name)) {
      throw new QuernError('BAD_ARGUMENT', `groupBy: two keys are named ${showName(name)}. Give each its own name.`);
    }
    names.add(name);
  }
  return keys;
}

/** Makes an `aggregate`, which gives one row if there are no keys. */
export function aggregateStep(input: Step, keys: GroupKeys, collectors: unknown): Step {
  return describedStep([input], (params) => ({
    op: 'aggregate',
    ...groupFields('aggregate', keys, collectors, params),
  }));
}

/** Checks and describes what an `aggregate` and a `rollup` share. */
export function groupFields(
  step: string,
  keys: GroupKeys,
  collectors: unknown,
  params: Params,
): Omit<NodeOf<'aggregate'>, 'op' | 'inputs'> {
  const describeAggregates = readCollectors(collectors, step);
  const clash = keys.find(({ name }) => Object.hasOwn(collectors as object, name));
  if (clash !== undefined) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `${step}: ${showName(clash.name)} is already a key of the group. Give the aggregate another name.`,
    );
  }
  return {
    step,
    keys: keys.map(({ name, value }) => ({ name, value: params.expr(value) })),
    aggregates: describeAggregates(params),
  };
}

function keysOf(given: unknown): GroupKeys {
  if (typeof given === 'string') return [{ name: given, value: given }];
  if (!isPlainObject(given)) throw badArgument('groupBy', 'a key', given, KEY_FORMS);
  return Object.entries(given).map(([name, key]) => ({ name, value: readKey(key, 'groupBy', showName(name)) }));
}
