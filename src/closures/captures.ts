import { STANDARD_GLOBALS } from '../../planner/standard-library.js';
import { isDate, isMap, isObject, isSet } from '../values/kinds.js';
import { MAX_HELPER_DEPTH, MAX_HELPERS } from './callees.js';
import { Closure } from './closure.js';
import { type UserFunction, unmarked } from './marks.js';

/** The part of a captured variable that some code uses: `this.limits.min` needs nothing else of `this`. */
export interface CapturedPart {
  /** A free name, and the fields that lead to `value`. */
  readonly path: readonly [string, ...string[]];
  /** The object that each of those fields is read from. */
  readonly holders: readonly object[];
  readonly value: unknown;
  /** The member that the code names, where it still needs the whole of `value`: the `has` of `allowed.has(id)`. */
  readonly member?: string | undefined;
}

/** The paths that a function captures, without those into the standard globals. */
export function capturedPathsOf({ site: { reading } }: Closure): readonly (readonly string[])[] {
  return reading.readable ? reading.capturedPaths.filter(([name]) => !STANDARD_GLOBALS.has(name as string)) : [];
}

/** What a captured path leads to. There is nothing where reading it would throw. */
export function partAt(closure: Closure, [name = '', ...fields]: readonly string[]): CapturedPart | undefined {
  const path: [string, ...string[]] = [name];
  const holders: object[] = [];
  let found = closure.at(path);
  for (const field of fields) {
    if (found === undefined) return undefined;
    if (!holdsField(found.value, field)) return { path, holders, value: found.value, member: field };
    holders.push(found.value);
    path.push(field);
    found = closure.at(path);
  }
  return found && { path, holders, value: found.value };
}

function holdsField(value: unknown, field: string): value is object {
  if (typeof value === 'function') return !(field in Function.prototype);
  if (!isObject(value) || field in Object.prototype) return false;
  return !isStandardObject(value) || field === 'length' || field === 'size';
}

/** Whether an object keeps its content where only its methods reach it. */
export function isStandardObject(value: object): boolean {
  const isCollection = Array.isArray(value) || isMap(value) || isSet(value);
  return isCollection || isDate(value) || value instanceof RegExp || ArrayBuffer.isView(value);
}

/** Whether a field is a getter or a setter. */
export function isAccessor(object: object, field: string): boolean {
  for (let owner: object | null = object; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, field);
    if (descriptor !== undefined) return !('value' in descriptor);
  }
  return false;
}

/** The helper that a part is, if it is a function that the plugin marked. */
export function helperAt({ value, holders }: CapturedPart): Closure | undefined {
  return typeof value === 'function' ? Closure.of(unmarked(value as UserFunction), holders.at(-1)) : undefined;
}

/** A function that a callback may call, and the names of the helpers that lead to it. */
export interface ReachedCode {
  readonly closure: Closure;
  readonly helpers: readonly string[];
  readonly parts: readonly CapturedPart[];
}

/** A callback and the marked functions that it captures, and so on. `isAll` is false if there were too many. */
export function codeReachedFrom(callback: Closure): { code: ReachedCode[]; isAll: boolean } {
  const reached = (closure: Closure, helpers: readonly string[]): ReachedCode => ({
    closure,
    helpers,
    parts: capturedPathsOf(closure).flatMap((path) => partAt(closure, path) ?? []),
  });
  const code = [reached(callback, [])];
  // The loop also visits what it appends.
  for (const { helpers, parts } of code) {
    for (const part of parts) {
      const helper = helperAt(part);
      if (helper === undefined || code.some(({ closure }) => closure.isSameAs(helper))) continue;
      if (helpers.length >= MAX_HELPER_DEPTH || code.length > MAX_HELPERS) return { code, isAll: false };
      code.push(reached(helper, [...helpers, part.path.join('.')]));
    }
  }
  return { code, isAll: true };
}

/** Every object in some data, itself included. */
export function objectsIn(data: unknown, looksInside: (object: object) => boolean = () => true): Set<object> {
  const found = new Set<object>();
  const pending = [data];
  while (pending.length > 0) {
    const value = pending.pop();
    if (!isObject(value) || found.has(value)) continue;
    found.add(value);
    if (ArrayBuffer.isView(value) || !looksInside(value)) continue;
    const contents = isMap(value) ? [...value.keys(), ...value.values()] : value;
    for (const item of isSet(contents) ? contents : Object.values(contents)) pending.push(item);
  }
  return found;
}
