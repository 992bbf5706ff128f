/** The globals that are the same on every thread. Those that reach outside it, such as `console`, are not here. */
export const STANDARD_GLOBALS: ReadonlySet<string> = new Set([
  ...['undefined', 'NaN', 'Infinity', 'isFinite', 'isNaN', 'parseFloat', 'parseInt', 'structuredClone'],
  ...['decodeURI', 'decodeURIComponent', 'encodeURI', 'encodeURIComponent', 'atob', 'btoa'],
  ...['Array', 'BigInt', 'Boolean', 'Date', 'Intl', 'Iterator', 'JSON', 'Map', 'Math', 'Number', 'Object'],
  ...['Promise', 'Reflect', 'RegExp', 'Set', 'String', 'Symbol', 'WeakMap', 'WeakSet'],
  ...['Error', 'AggregateError', 'EvalError', 'RangeError', 'ReferenceError', 'SyntaxError', 'TypeError', 'URIError'],
  ...['ArrayBuffer', 'DataView', 'Float32Array', 'Float64Array', 'BigInt64Array', 'BigUint64Array'],
  ...['Int8Array', 'Int16Array', 'Int32Array', 'Uint8Array', 'Uint8ClampedArray', 'Uint16Array', 'Uint32Array'],
  ...['Buffer', 'TextDecoder', 'TextEncoder', 'URL', 'URLSearchParams'],
]);

/** A global's name, and maybe the name of one of its functions. */
export type GlobalPath = readonly [owner: string, name?: string];

const OWNERS = ['Math', 'JSON', 'Number', 'String', 'Object', 'Array', 'Date'];
const NOT_DETERMINISTIC: readonly unknown[] = [Math.random, Date.now, Date];

/**
 * Where a standard function that gives the same result on every thread is found, if this is one.
 * @example pathOfStandard(Math.sqrt) // ['Math', 'sqrt']
 */
export function pathOfStandard(fn: unknown): GlobalPath | undefined {
  if (NOT_DETERMINISTIC.includes(fn)) return undefined;
  const { name } = fn as { name: string };
  if (STANDARD_GLOBALS.has(name) && standardAt([name]) === fn) return [name];
  const owner = OWNERS.find((candidate) => standardAt([candidate, name]) === fn);
  return owner === undefined ? undefined : [owner, name];
}

/**
 * This thread's own value for a path.
 * @example standardAt(['Math', 'sqrt']) === Math.sqrt
 */
export function standardAt([owner, name]: GlobalPath): unknown {
  const value = Reflect.get(globalThis, owner);
  return name === undefined ? value : Object.getOwnPropertyDescriptor(value, name)?.value;
}
