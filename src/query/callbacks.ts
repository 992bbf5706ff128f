import { MARK, type UserFunction, unmarked } from '../closures/marks.js';
import { QuernError } from '../errors.js';
import { badArgument } from './arguments.js';
import type { CheckedSelector } from './params.js';

const COMPARATOR_FIX = 'Pass a function of two rows, or order by a key with orderBy(key), asc(key) or desc(key).';

/** Checks that an argument is a function. */
export function readFunction(fn: unknown, step: string, role: string): UserFunction {
  if (typeof fn !== 'function') throw badArgument(step, role, fn, 'Pass a function.');
  return fn as UserFunction;
}

/** Checks a function of the row whose answer is needed at once. A promise would count as true for every row. */
export function readPredicate(fn: unknown, step: string): UserFunction {
  return refuseAsync(readFunction(fn, step, 'the predicate'), step, 'the predicate');
}

/** Checks a function that is not a function of the row, such as a reducer, and so has no place for `bind`'s values. */
export function readUnbound(fn: unknown, step: string, role: string): UserFunction {
  const checked = readFunction(fn, step, role);
  if (checked[MARK]?.bound !== undefined) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `${step}: ${role} was made by bind(), which is only for functions of one row. Pass a plain function.`,
    );
  }
  return checked;
}

/** Checks a function that is not a function of the row, and whose answer is needed at once. */
export function readImmediate(fn: unknown, step: string, role: string): UserFunction {
  return refuseAsync(readUnbound(fn, step, role), step, role);
}

/** Checks a comparator. A function of one row passes the type checker, and would leave the rows in no useful order. */
export function readComparator(fn: unknown, step: string): UserFunction {
  const role = 'the comparator';
  if (typeof fn !== 'function') throw badArgument(step, role, fn, COMPARATOR_FIX);
  const checked = readImmediate(fn, step, role);
  if (unmarked(checked).length === 1) {
    throw new QuernError('BAD_ARGUMENT', `${step}: ${role} takes one row. ${COMPARATOR_FIX}`);
  }
  return checked;
}

/** Checks a name, a path or a function of the row. */
export function readSelector(selector: unknown, step: string, role = 'the selector'): CheckedSelector {
  if (typeof selector === 'function' || typeof selector === 'string') return selector as CheckedSelector;
  if (Array.isArray(selector)) {
    const path: unknown[] = Array.from(selector);
    if (path.every((name) => typeof name === 'string')) return path;
  }
  throw badArgument(step, role, selector, "Pass a field's name, a path of names, or a function of the row.");
}

/** Checks a selector whose values are compared or added up, which promises cannot be. */
export function readKey(key: unknown, step: string, role = 'the key'): CheckedSelector {
  const selector = readSelector(key, step, role);
  return typeof selector === 'function' ? refuseAsync(selector, step, role) : selector;
}

function refuseAsync(fn: UserFunction, step: string, role: string): UserFunction {
  const tag = unmarked(fn)[Symbol.toStringTag];
  if (tag === 'AsyncFunction' || tag === 'AsyncGeneratorFunction') {
    throw new QuernError(
      'ASYNC_CALLBACK',
      `${step}: ${role} is an async function, and ${step} does not wait for promises. ` +
        'Compute the value with mapAsync() first.',
    );
  }
  return fn;
}
