import { showName } from '../../../planner/show-value.js';
import { createStep, type Step } from '../../backends/step.js';
import { QuernError } from '../../errors.js';
import { badArgument, readEntries, readName } from '../arguments.js';
import { readSelector } from '../callbacks.js';
import { describedStep, NO_VALUES } from './shapes.js';

/** Makes a `select` or an `omit`. A repeated name counts once. */
export function namesStep(input: Step, op: 'select' | 'omit', names: readonly unknown[]): Step {
  const distinctNames = new Set(names.map((name) => readName(name, op)));
  return createStep({ op, step: op, names: Array.from(distinctNames) }, NO_VALUES, [input]);
}

/** Makes a `rename`. */
export function renameStep(input: Step, names: unknown): Step {
  const oldNames = new Map<string, string>();
  const renames = readEntries(names, 'rename', "{ old: 'new' }").map(([from, name]) => {
    const to = readName(name, 'rename', `the new name of ${showName(from)}`);
    const rival = oldNames.get(to);
    if (rival !== undefined) {
      throw new QuernError(
        'BAD_ARGUMENT',
        `rename: ${showName(rival)} and ${showName(from)} would both become ${showName(to)}. Give each its own name.`,
      );
    }
    oldNames.set(to, from);
    return { from, to };
  });
  return createStep({ op: 'rename', step: 'rename', renames }, NO_VALUES, [input]);
}

/** Makes an `extend`. */
export function extendStep(input: Step, fields: unknown): Step {
  return describedStep([input], (params) => ({
    op: 'extend',
    step: 'extend',
    fields: readEntries(fields, 'extend', '{ total: (row) => row.price * row.units }').map(([name, selector]) => ({
      name,
      value: params.expr(readSelector(selector, 'extend', showName(name))),
    })),
  }));
}

/** Checks an array of one name or more. A repeated name counts once. */
export function readNames(names: unknown, step: string, role: string): string[] {
  if (!Array.isArray(names) || names.length === 0) {
    throw badArgument(step, role, names, "Pass an array of one field's name or more.");
  }
  return Array.from(new Set(names), (name) => readName(name, step));
}
