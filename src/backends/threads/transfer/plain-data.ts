import { types } from 'node:util';
import { showName } from '../../../../planner/show-value.js';
import { QuernError } from '../../../errors.js';
import { isObject, isObjectPrototype } from '../../../values/kinds.js';
import { showInstance } from '../../../values/lookalikes.js';
import { isValueObject } from '../../../values/value-objects.js';

/** Copying is recursive, and a thread that runs out of stack while it receives a message just loses it. */
const MAX_DEPTH = 500;
/** Most rows are shallow, and are not worth a set of the objects seen. A cycle gets this deep soon enough. */
const REMEMBERED_DEPTH = 4;

/** The part of a value that another thread would not get as it is. */
export interface Flaw {
  readonly what: string;
  readonly path: string[];
}

/** Describes an object that can be copied, if the caller still cannot take it. */
export type Objection = (value: object) => string | undefined;

interface Search {
  seen: Set<object> | undefined;
  readonly objection: Objection | undefined;
  /** The objects met so far that have no prototype. */
  bareObjects: object[] | undefined;
}

/**
 * What keeps a value from being plain data. `structuredClone` alone would silently drop a prototype or a hidden field.
 */
export function findFlaw(value: unknown, objection?: Objection): Flaw | undefined {
  return flawIn(value, 0, { seen: undefined, objection, bareObjects: undefined });
}

/** A flaw as a clause about its value. */
export function showFlaw({ what, path }: Flaw): string {
  if (path.length === 0) return `is ${what}`;
  const names = path.slice(0, 6).map((name) => (/^\d+$/.test(name) ? name : showName(name)));
  return `holds ${what} at ${names.join('.')}${path.length > names.length ? '…' : ''}`;
}

/** The objects without a prototype in a value, if it has any. Throws unless it is plain data. */
export function checkPlain(value: unknown, subject: string, objection?: Objection): object[] | undefined {
  const search: Search = { seen: undefined, objection, bareObjects: undefined };
  const flaw = flawIn(value, 0, search);
  if (flaw === undefined) return search.bareObjects;
  throw new QuernError(
    'NOT_TRANSFERABLE',
    `parallel: ${subject} ${showFlaw(flaw)}, and only plain data can pass between threads. ` +
      'Use primitives, plain objects, arrays, dates, maps, sets and typed arrays, and make other objects after local().',
  );
}

function flawIn(value: unknown, depth: number, search: Search): Flaw | undefined {
  if (typeof value === 'function') return { what: 'a function', path: [] };
  if (typeof value === 'symbol') return { what: 'a symbol', path: [] };
  if (!isObject(value)) return undefined;
  if (depth > MAX_DEPTH) return { what: `objects nested more than ${MAX_DEPTH} deep`, path: [] };
  if (depth >= REMEMBERED_DEPTH) {
    search.seen ??= new Set();
    if (search.seen.has(value)) return undefined;
    search.seen.add(value);
  }

  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype !== null && !isObjectPrototype(prototype) && !isStandardPrototype(prototype)) {
    const what = isValueObject(value)
      ? `a value object (${showInstance(value)})`
      : `an instance of ${classOf(prototype)}`;
    return { what, path: [] };
  }
  const what = types.isProxy(value) ? 'a proxy' : search.objection?.(value);
  if (what !== undefined) return { what, path: [] };
  if (prototype === null) {
    search.bareObjects ??= [];
    search.bareObjects.push(value);
  }
  if (prototype === null || isObjectPrototype(prototype)) return flawInFields(value, depth, search);
  if (Array.isArray(value)) return flawInItems(value, depth, search);
  if (types.isMap(value) || types.isSet(value)) return flawInItems([...value], depth, search);
  return undefined;
}

const COPIED_CLASS =
  /^(Array|Date|Map|Set|RegExp|(Shared)?ArrayBuffer|DataView|(Big)?(Int|Uint|Float)\d+(Clamped)?Array)$/;
const standardPrototypes = new WeakSet<object>();

/** It goes by the name of a native class, so that the arrays and dates of another realm count too. */
function isStandardPrototype(prototype: object): boolean {
  if (prototype === Array.prototype || standardPrototypes.has(prototype)) return true;
  const owner: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  if (typeof owner !== 'function' || !COPIED_CLASS.test(owner.name)) return false;
  if (!Function.prototype.toString.call(owner).endsWith('{ [native code] }')) return false;
  standardPrototypes.add(prototype);
  return true;
}

function classOf(prototype: object): string {
  return prototype.constructor?.name || 'a class';
}

function flawInFields(value: object, depth: number, search: Search): Flaw | undefined {
  const names = Object.keys(value);
  if (Object.getOwnPropertyNames(value).length > names.length || Object.getOwnPropertySymbols(value).length > 0) {
    return { what: 'an object with a symbol key or a field that is not enumerable', path: [] };
  }
  for (const name of names) {
    const flaw = flawIn((value as Record<string, unknown>)[name], depth + 1, search);
    if (flaw !== undefined) return under(name, flaw);
  }
  return undefined;
}

function flawInItems(items: readonly unknown[], depth: number, search: Search): Flaw | undefined {
  for (let position = 0; position < items.length; position++) {
    const flaw = flawIn(items[position], depth + 1, search);
    if (flaw !== undefined) return under(String(position), flaw);
  }
  return undefined;
}

function under(name: string, flaw: Flaw): Flaw {
  flaw.path.unshift(name);
  return flaw;
}
