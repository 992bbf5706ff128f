import { isStandardMethod } from '../../planner/standard-library.js';
import { isObject } from '../values/kinds.js';
import type { Closure } from './closure.js';

/** Finding an object's first key takes as long as listing them all. */
const firstKeys = new WeakMap<object, string | undefined>();

/**
 * By its source, code such as `(store, id) => store.get(id)` reads a `Map`, which has no side effect. This tells
 * whether any of these functions captures an object that has a `get` of its own, and could reach that call.
 */
export function mayCallNamesake(closures: readonly Closure[]): boolean {
  const calls = closures.flatMap(({ site }) => site.standardCalls);
  if (calls.length === 0) return false;
  return closures.some((closure) => {
    const { reading } = closure.site;
    return reading.readable && reading.capturedPaths.some((path) => holdsNamesake(closure, path, calls));
  });
}

function holdsNamesake(closure: Closure, path: readonly string[], calls: readonly (readonly string[])[]): boolean {
  const { value, owner } = closure.at(path) ?? {};
  try {
    // A standard method, as in `clients.get(region)`, may give an item of its owner.
    const givesItems = typeof value === 'function' && isStandardMethod(value, owner);
    const objects = [value, firstItemOf(givesItems ? owner : value)].filter(isObject);
    return objects.some((object) => calls.some((call) => hasOwnMethod(object, call)));
  } catch {
    // A getter has thrown, so nothing is known of what it holds.
    return true;
  }
}

/** The first item of a list, a map or a record stands for all, since a look at each would cost every run too much. */
function firstItemOf(holder: unknown): unknown {
  if (!isObject(holder)) return undefined;
  if (Array.isArray(holder) || holder instanceof Map || holder instanceof Set) return holder.values().next().value;
  if (Object.getPrototypeOf(holder) !== Object.prototype) return undefined;
  const key = firstKeys.get(holder) ?? Object.keys(holder)[0];
  firstKeys.set(holder, key);
  return key && (holder as Record<string, unknown>)[key];
}

function hasOwnMethod(object: object, call: readonly string[]): boolean {
  let owner: unknown;
  let value: unknown = object;
  for (const name of call) {
    owner = value;
    value = (value as Record<string, unknown> | undefined)?.[name];
  }
  return typeof value === 'function' && !isStandardMethod(value, owner);
}
