/** What an object is to Quern. The first three are compared by content, and `other` by identity unless it is a value object. */
export type ObjectKind = 'array' | 'date' | 'plain' | 'other';

/** Whether a value is an object, and so not `null` or a function. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/**
 * Sorts an object into its kind. Arrays, dates and plain objects of another realm (a frame, a `vm` context) count too.
 */
export function objectKind(value: object): ObjectKind {
  if (Array.isArray(value)) return 'array';
  if (value instanceof Date) return 'date';
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null || isObjectPrototype(prototype)) return 'plain';
  if (value instanceof Object) return 'other';
  return Object.prototype.toString.call(value) === '[object Date]' ? 'date' : 'other';
}

/** Whether this is `Object.prototype`, of this realm or another. */
export function isObjectPrototype(prototype: object): boolean {
  if (prototype === Object.prototype) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

/** Whether a value is a date, valid or not, of any realm. */
export function isDate(value: unknown): value is Date {
  return isObject(value) && objectKind(value) === 'date';
}

// Under Jest, what Node's own modules make belongs to another realm, and so fails `instanceof`.

/** Whether a value is a `Set`, of any realm. */
export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || isForeign(value, '[object Set]');
}

/** Whether a value is a `Map`, of any realm. */
export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || isForeign(value, '[object Map]');
}

/** Whether a value is a native promise, of any realm. Unlike other thenables, it starts no work when it is awaited. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise || isForeign(value, '[object Promise]');
}

/** Whether a value is an error, of any realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || isForeign(value, '[object Error]');
}

function isForeign(value: unknown, tag: string): boolean {
  if (!isObject(value) || value instanceof Object) return false;
  return Object.prototype.toString.call(value) === tag;
}
