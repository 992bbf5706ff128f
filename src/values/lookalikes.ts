import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isDecimal } from './decimals.js';
import { isDate, isObject } from './kinds.js';
import { DECIMAL, MOMENT, ValueKey } from './value-key.js';
import { comparedAs } from './value-objects.js';

/**
 * Call this for two values that did not match. It throws if they are lookalikes: one is a value object, and the other
 * seems to be the same thing as another type, such as a `Date` beside a `Temporal.PlainDate`, or '1.5' beside a decimal.
 * Those are never equal, and matching nothing would hide the mistake.
 */
export function refuseLookalikes(
  step: string,
  a: unknown,
  b: unknown,
  keyA = comparedAs(a),
  keyB = comparedAs(b),
): false {
  if (Array.isArray(a) && Array.isArray(b)) {
    // The parts of a compound key. One level is enough, and ends even if the arrays hold themselves.
    for (let at = 0; at < a.length && at < b.length; at++) {
      if (!Array.isArray(a[at]) || !Array.isArray(b[at])) refuseLookalikes(step, a[at], b[at]);
    }
  }
  const misleads =
    (isObject(a) && keyA !== a && looksMeantFor(a, keyA, keyB)) ||
    (isObject(b) && keyB !== b && looksMeantFor(b, keyB, keyA));
  if (!misleads) return false;
  throw notComparable(step, a, b);
}

export function notComparable(step: string, a: unknown, b: unknown): QuernError {
  return new QuernError(
    'NOT_COMPARABLE',
    `${step}: cannot compare ${showInstance(a)} with ${showInstance(b)}. Convert one to the type of the other.`,
  );
}

/** A quick test that spares plain keys the search for a lookalike. */
export function mayHoldInstance(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !(value instanceof Date);
}

function looksMeantFor(value: unknown, key: unknown, other: unknown): boolean {
  // An ObjectId, whose own text is in lower case.
  if (typeof key === 'string') return typeof other === 'string' && other !== key && other.toLowerCase() === key;

  // An instance of a class that was given to `defineValue`.
  if (key instanceof ValueKey && typeof key.family !== 'string') {
    if (other instanceof ValueKey || other === null || other === undefined) return false;
    return typeof other === 'number' || typeName(other) === typeName(comparedAs(key.key));
  }
  if (isDecimal(value)) return typeof other === 'bigint' || (typeof other === 'string' && /^[+-]?\.?\d/.test(other));

  // What remains is a time or a duration.
  if (typeof other === 'string') return /^[+-]?(\d|PT?\d)/.test(other);
  const family = timeFamily(other);
  return typeof other === 'number' || (family !== undefined && family !== timeFamily(key));
}

function typeName(value: unknown): string {
  return Object.prototype.toString.call(value);
}

function timeFamily(key: unknown): string | undefined {
  if (isDate(key)) return MOMENT;
  return key instanceof ValueKey && typeof key.family === 'string' && key.family !== DECIMAL ? key.family : undefined;
}

/** `showValue`, for a value or its key. The classes of Temporal's polyfills have minified names. */
export function showInstance(value: unknown): string {
  const source = value instanceof ValueKey ? value.source : value;
  const type = /Temporal\.\w+/.exec(typeName(source));
  return type === null ? showValue(source) : `the ${type[0]} ${source}`;
}
