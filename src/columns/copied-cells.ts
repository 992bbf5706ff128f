// A table hands out copies of its dates and of its lists of texts or numbers, so that nobody can change it through them.
import { isDate, isObject, isObjectPrototype } from '../values/kinds.js';

/** Whether a value is a date, of any realm, and not of a subclass, which its time alone could not bring back. */
export function isPlainDate(value: unknown): value is Date {
  if (!isObject(value)) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === Date.prototype || (isDate(value) && isObjectPrototype(Object.getPrototypeOf(prototype)));
}

/** Whether a value is an array without holes, whose items all have this type. */
export function isListOf(type: string, value: unknown): value is unknown[] {
  if (!Array.isArray(value)) return false;
  for (let position = 0; position < value.length; position++) {
    if (typeof value[position] !== type) return false;
  }
  return true;
}

/** A copy of a date, or of a list of texts or of numbers. Any other value is given as it is. */
export function copyOfCell(value: unknown): unknown {
  if (!Array.isArray(value)) return isPlainDate(value) ? new Date(value.getTime()) : value;
  // Only `Array.prototype` is itself an array, in every realm.
  const isPlain = Array.isArray(Object.getPrototypeOf(value));
  return isPlain && (isListOf('string', value) || isListOf('number', value)) ? value.slice() : value;
}

/** Whether a date or an array has fields that a copy would lack, as the result of a regex's `exec` has `groups`. */
export function hasExtraFields(value: unknown): boolean {
  if (Array.isArray(value)) return Object.values(value).length > value.length;
  return isDate(value) && Object.keys(value).length > 0;
}
