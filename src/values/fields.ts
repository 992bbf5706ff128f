import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isDate, isMap, isObjectPrototype, isPromise, isSet } from './kinds.js';

type Fields = Record<string, unknown>;

/** The answer of `needsView` for each prototype. */
const needingViews = new WeakMap<object, boolean>();

/** Whether every object inherits something of this name, so that it counts as a field only when it is a row's own. */
export function isInheritedName(name: string): boolean {
  return name in Object.prototype;
}

/** Whether an object has an own, enumerable field with this key. */
export function isEnumerable(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

/** What a field's name selects from a row. */
export function readField(row: unknown, name: string): unknown {
  if (row === undefined || row === null) return undefined;
  return isInheritedName(name) && !Object.hasOwn(row, name) ? undefined : (row as Fields)[name];
}

/** What `{ ...row }` would have under a name: an own, enumerable field, or `undefined`. */
export function readSpreadField(row: unknown, name: string): unknown {
  if (row === undefined || row === null) return undefined;
  return isEnumerable(row, name) ? (row as Fields)[name] : undefined;
}

/** A name as the key of an object literal in generated code. Only as a computed key does `__proto__` make a field. */
export function literalKey(name: string): string {
  return name === '__proto__' ? '["__proto__"]' : JSON.stringify(name);
}

/** Gives a plain object an own field, even one named `__proto__`. */
export function setField(object: object, name: string, value: unknown): void {
  if (name === '__proto__') {
    // A hidden field gives up its place in the order of keys, as it does when it is assigned to.
    if (!isEnumerable(object, name)) Reflect.deleteProperty(object, name);
    Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
  } else {
    (object as Fields)[name] = value;
  }
}

/**
 * Whether a row has getters or methods, which a copy of its own fields would lose. It refuses a row that has no named
 * fields to add to or drop.
 */
export function needsView(row: unknown, step: string): boolean {
  if (typeof row !== 'object' || row === null) throw notCopyable(row, step, 'is not an object');
  const prototype: object | null = Object.getPrototypeOf(row);
  if (prototype === Object.prototype || prototype === null) return false;

  let verdict = needingViews.get(prototype);
  if (verdict === undefined) {
    if (Array.isArray(row)) throw notCopyable(row, step, 'is an array');
    const isStandard = isMap(row) || isSet(row) || isPromise(row) || isDate(row) || ArrayBuffer.isView(row);
    if (isStandard) throw notCopyable(row, step, 'would lose its contents, which are not fields');
    verdict = hasInheritedMembers(prototype);
    needingViews.set(prototype, verdict);
  }
  return verdict;
}

function hasInheritedMembers(prototype: object): boolean {
  let link: object | null = prototype;
  while (link !== null && !isObjectPrototype(link)) {
    if (Reflect.ownKeys(link).some((key) => key !== 'constructor')) return true;
    link = Object.getPrototypeOf(link);
  }
  return false;
}

function notCopyable(row: unknown, step: string, reason: string): QuernError {
  return new QuernError(
    'BAD_ROW',
    `${step}: copies a row's fields, but ${showValue(row)} ${reason}. Wrap each row first: map(row => ({ row })).`,
  );
}
