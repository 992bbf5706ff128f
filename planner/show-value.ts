import { isDayjs } from './is-dayjs.js';

const MAX_ITEMS = 5;
const MAX_TEXT = 60;

/** A short, safe rendering of any value, for errors and plans. It runs none of the value's own code. */
export function showValue(value: unknown, depth = 2): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value, MAX_TEXT));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid date' : value.toISOString();
  if (Array.isArray(value)) return depth === 0 ? '[…]' : `[${list(value, (item) => showValue(item, depth - 1))}]`;

  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype !== null && prototype !== Object.prototype) {
    if (isDayjs(value)) return 'a dayjs date';
    return `an instance of ${prototype.constructor?.name || 'a class'}`;
  }
  if (depth === 0) return '{…}';
  const fields = list(Object.keys(value), (name) => {
    const descriptor = Object.getOwnPropertyDescriptor(value, name);
    return `${showName(name)}: ${descriptor?.get ? 'a getter' : showValue(descriptor?.value, depth - 1)}`;
  });
  return fields === '' ? '{}' : `{ ${fields} }`;
}

/** A field's name, quoted unless it is a plain word. */
export function showName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

/** Cuts text to at most `length` characters, and marks the cut. */
export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1)}…`;
}

function list<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const shown = items.slice(0, MAX_ITEMS).map(show);
  if (items.length > MAX_ITEMS) shown.push(`… ${items.length - MAX_ITEMS} more`);
  return shown.join(', ');
}
