// The model's own reading of fields, equality, order and conditions. It is slow and plain on purpose.
import { standsFor } from '../application.js';
import { Refusal } from '../failures.js';
import { accident } from './accidents.js';

export const isMissing = (value) => value === null || value === undefined;

function readField(row, name) {
  if (isMissing(row)) return undefined;
  if (name in Object.prototype && !Object.hasOwn(row, name)) return undefined;
  return row[name];
}

/** Turns a name, a path, a function or nothing into a function of the row. */
export function selector(sel?) {
  if (sel === undefined) return (row) => row;
  if (typeof sel === 'function') return (row) => sel(row);
  const path = typeof sel === 'string' ? [sel] : sel;
  return (row) => path.reduce(readField, row);
}

/** Makes a plain object in which `__proto__` is a field like any other. A repeated name keeps its first place. */
export const record = (entries) => Object.fromEntries(entries);

function isPlain(value) {
  return typeof value === 'object' && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

export function equal(left, right) {
  const [a, b] = [standsFor(left), standsFor(right)];
  if (isMissing(a) || isMissing(b)) return isMissing(a) && isMissing(b);
  if (a === b || Object.is(a, b)) return true;
  if (a instanceof Date && b instanceof Date) return equal(a.getTime(), b.getTime());
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => equal(item, b[at]));
  if (!isPlain(a) || !isPlain(b)) return false;
  const own = (object, name) => (Object.keys(object).includes(name) ? object[name] : undefined);
  return [...Object.keys(a), ...Object.keys(b)].every((name) => equal(own(a, name), own(b, name)));
}

export const contains = (list, value) => list.some((item) => equal(item, value));

/** The group of `key` in a list of `{ key, value }`, which is added if it is new. */
export function groupOf(groups, key, create) {
  if (!groups.some((group) => equal(group.key, key))) groups.push({ key, value: create() });
  return groups.find((group) => equal(group.key, key));
}

/** Missing, `NaN` and invalid dates, which tie with each other. */
export function isBlank(given) {
  const value = standsFor(given);
  return isMissing(value) || Number.isNaN(value instanceof Date ? value.getTime() : value);
}

function rankOfType(given) {
  const value = standsFor(given);
  if (typeof value === 'boolean') return 0;
  if (typeof value === 'number' || typeof value === 'bigint') return 1;
  if (typeof value === 'string') return 2;
  if (value instanceof Date) return 3;
  return Array.isArray(value) ? 4 : undefined;
}

export function requireOrderable(value) {
  if (!isMissing(value) && rankOfType(value) === undefined) return accident(new Refusal('NOT_ORDERABLE'));
  if (!Array.isArray(value)) return value;
  const items = value.map(requireOrderable);
  // The array itself stays the value, unless one of its items got a substitute.
  return items.every((item, at) => Object.is(item, value[at])) ? value : items;
}

export function compare(a, b, { descending = false, missing = 'last', collator = undefined } = {}) {
  if (isBlank(a) || isBlank(b)) return (Number(isBlank(a)) - Number(isBlank(b))) * (missing === 'first' ? -1 : 1);
  return compareAscending(standsFor(a), standsFor(b), collator) * (descending ? -1 : 1);
}

function compareAscending(a, b, collator) {
  if (rankOfType(a) !== rankOfType(b)) return rankOfType(a) - rankOfType(b);
  if (typeof a === 'string' && collator) return collator.compare(a, b);
  if (!Array.isArray(a)) return Number(a > b) - Number(a < b);
  for (let at = 0; at < Math.min(a.length, b.length); at++) {
    const order = compare(a[at], b[at], { collator });
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

const areComparable = (a, b) => !isBlank(a) && !isBlank(b) && rankOfType(a) === rankOfType(b);
const areTexts = (a, b) => typeof a === 'string' && typeof b === 'string';

const OPERATORS = {
  '=': equal,
  '!=': (a, b) => !equal(a, b),
  '<': (a, b) => areComparable(a, b) && compare(a, b) < 0,
  '<=': (a, b) => areComparable(a, b) && compare(a, b) <= 0,
  '>': (a, b) => areComparable(a, b) && compare(a, b) > 0,
  '>=': (a, b) => areComparable(a, b) && compare(a, b) >= 0,
  in: (a, list) => contains([...list], a),
  'not in': (a, list) => !contains([...list], a),
  between: (a, [low, high]) => OPERATORS['>='](a, low) && OPERATORS['<='](a, high),
  startsWith: (a, b) => areTexts(a, b) && a.startsWith(b),
  endsWith: (a, b) => areTexts(a, b) && a.endsWith(b),
  includes: (a, b) => (Array.isArray(a) ? contains(a, b) : areTexts(a, b) && a.includes(b)),
};

export function holds(condition, row) {
  if (condition === undefined) return true;
  if (Array.isArray(condition)) {
    return OPERATORS[condition[1]](standsFor(selector(condition[0])(row)), standsFor(condition[2]));
  }
  if (condition.and) return condition.and.every((part) => holds(part, row));
  if (condition.or) return condition.or.some((part) => holds(part, row));
  return !holds(condition.not, row);
}
