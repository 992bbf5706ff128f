import { standsFor, Version } from './application.js';

/**
 * A value as text that tells apart all that a user could: `-0`, `null`, an absent or hidden field, the order of fields, classes.
 * For instance: snapshot({ a: -0, b: [1n] }) // '{a: -0, b: [1n]}'
 */
export function snapshot(value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'function';
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (standsFor(value) !== value && !(value instanceof Version)) return `${value.constructor.name}(${value})`;
  // What Mongoose keeps about a document, beside its fields.
  if (value.constructor?.name === 'InternalCache') return 'cache';
  if (value instanceof Map) return `Map${snapshot([...value])}`;
  if (value instanceof Set) return `Set${snapshot([...value])}`;
  if (Array.isArray(value)) return `[${Array.from(value, snapshot).join(', ')}]`;
  const prototype = Object.getPrototypeOf(value);
  const kind = prototype === Object.prototype ? '' : (prototype?.constructor?.name ?? 'Bare');
  const fields = Object.entries(value).map(([name, field]) => `${name}: ${snapshot(field)}`);
  const hiddenNames = Object.getOwnPropertyNames(value).filter((name) => !Object.keys(value).includes(name));
  const hidden = hiddenNames.sort().map((name) => `hidden ${name}: ${snapshot(value[name])}`);
  return `${kind}{${[...fields, ...hidden].join(', ')}}`;
}
