/** What an object is to Quern. The first three are compared by content, and `other` by identity. */
export type ObjectKind = 'array' | 'date' | 'plain' | 'other';

/**
 * Whether a value is an object, and so not `null` or a function.
 * @example isObject([]) // true
 */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/**
 * Sorts an object into its kind. Arrays, dates and plain objects of another realm (a frame, a `vm` context) count too.
 * @example objectKind(new Map()) // 'other'
 */
export function objectKind(value: object): ObjectKind {
  if (Array.isArray(value)) return 'array';
  if (value instanceof Date) return 'date';
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null || isObjectPrototype(prototype)) return 'plain';
  if (value instanceof Object) return 'other';
  return Object.prototype.toString.call(value) === '[object Date]' ? 'date' : 'other';
}

/**
 * Whether this is `Object.prototype`, of this realm or another.
 * @example isObjectPrototype(Object.getPrototypeOf({})) // true
 */
export function isObjectPrototype(prototype: object): boolean {
  if (prototype === Object.prototype) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

/**
 * Whether a value is a date, valid or not, of any realm.
 * @example isDate(new Date(Number.NaN)) // true
 */
export function isDate(value: unknown): value is Date {
  return isObject(value) && objectKind(value) === 'date';
}
