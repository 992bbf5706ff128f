import type { Named } from '../../../planner/expr/expr.js';
import { showName } from '../../../planner/show-value.js';
import type { Step } from '../../backends/step.js';
import { QuernError } from '../../errors.js';
import { badArgument, isPlainObject } from '../arguments.js';
import { type CheckedSelector, readKey } from '../callbacks.js';
import { readCollectors } from '../collectors/read.js';
import { describedStep } from './shapes.js';

/** The keys of a `groupBy`, each with the name that it has in the result. */
export type GroupKeys = readonly Named<CheckedSelector>[];

const KEY_FORMS = "Pass field names, or one object that names each key, as in { state: ['airport', 'state'] }.";

/**
 * Checks the arguments of `groupBy`: names, or one object of selectors.
 * @example readGroupKeys(['origin', 'destination'])
 */
export function readGroupKeys(args: readonly unknown[]): GroupKeys {
  const [only] = args;
  const keys =
    args.length === 1 && isPlainObject(only)
      ? Object.entries(only).map(([name, key]) => ({ name, value: readKey(key, 'groupBy', showName(name)) }))
      : Array.from(new Set(args), namedKey);
  if (keys.length === 0) {
    throw new QuernError('BAD_ARGUMENT', 'groupBy: there is no key. Name one, or use aggregate() alone for one row.');
  }
  return keys;
}

/**
 * Makes an `aggregate`, which gives one row if there are no keys.
 * @example aggregateStep(input, readGroupKeys(['origin']), { flights: count() })
 */
export function aggregateStep(input: Step, keys: GroupKeys, collectors: unknown): Step {
  const describeAggregates = readCollectors(collectors, 'aggregate');
  const clash = keys.find(({ name }) => Object.hasOwn(collectors as object, name));
  if (clash !== undefined) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `aggregate: ${showName(clash.name)} is already a key of the group. Give the aggregate another name.`,
    );
  }
  return describedStep([input], (params) => ({
    op: 'aggregate',
    step: 'aggregate',
    keys: keys.map(({ name, value }) => ({ name, value: params.expr(value) })),
    aggregates: describeAggregates(params),
  }));
}

function namedKey(name: unknown): Named<string> {
  if (typeof name !== 'string') throw badArgument('groupBy', 'a key', name, KEY_FORMS);
  return { name, value: name };
}
