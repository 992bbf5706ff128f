import { showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isObject, objectKind } from '../values/kinds.js';
import { Part } from './part.js';

/** An object whose fields are yet to be checked. */
export type Unchecked = Readonly<Record<string, unknown>>;

const NO_OPTIONS: Unchecked = {};

/** The error for an argument that a step cannot use. It names the step, the value and the fix. */
export function badArgument(step: string, role: string, value: unknown, fix: string): QuernError {
  return new QuernError('BAD_ARGUMENT', `${step}: ${role} is ${Part.nameOf(value) ?? showValue(value)}. ${fix}`);
}

/**
 * Refuses an argument that a method of the same name takes in other libraries. Ignoring it would give a wrong answer.
 */
export function refuseExtra(extra: unknown, step: string, fix: string): void {
  if (extra !== undefined) throw badArgument(step, 'the unexpected argument', extra, fix);
}

/** Whether a value is an object literal or has no prototype, in this realm or another. */
export function isPlainObject(value: unknown): value is Unchecked {
  return isObject(value) && objectKind(value) === 'plain';
}

/** Checks an object of options. A misspelt option is refused, since ignoring it would change the answer silently. */
export function readOptions(options: unknown, known: readonly string[], step: string): Unchecked {
  if (options === undefined) return NO_OPTIONS;
  if (!isPlainObject(options)) {
    throw badArgument(step, 'the options argument', options, `Pass an object literal with ${known.join(', ')}.`);
  }
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) {
      throw new QuernError('BAD_ARGUMENT', `${step}: there is no option ${showName(name)}. Use ${known.join(', ')}.`);
    }
  }
  return options;
}

/** Checks an option that is one of a few values, or absent. */
export function readChoice<const Choice>(
  value: unknown,
  choices: readonly Choice[],
  step: string,
  option: string,
): Choice | undefined {
  if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
  throw badArgument(step, option, value, `Use ${choices.map((choice) => showValue(choice)).join(' or ')}.`);
}

/** Checks an object whose keys are field names, and lists it. */
export function readEntries(fields: unknown, step: string, example: string): [name: string, value: unknown][] {
  if (!isPlainObject(fields)) throw badArgument(step, 'the argument', fields, `Pass an object, as in ${example}.`);
  return Object.entries(fields);
}

/** Checks a field's name. */
export function readName(name: unknown, step: string, role = 'a name'): string {
  if (typeof name !== 'string') throw badArgument(step, role, name, "Pass a field's name as a string.");
  return name;
}

/** Checks a whole number that is at least `least`. */
export function readSize(size: unknown, least: 0 | 1, step: string, role = 'the size'): number {
  // Adding 0 turns -0 into 0.
  if (Number.isInteger(size) && (size as number) >= least) return (size as number) + 0;
  throw new QuernError('BAD_SIZE', `${step}: ${role} is ${showValue(size)}. Pass a whole number, ${least} or more.`);
}

/** Checks a number of rows, which may be 0 or `Infinity`. */
export function readCount(count: unknown, step: string, role = 'the size'): number {
  return count === Number.POSITIVE_INFINITY ? count : readSize(count, 0, step, role);
}
