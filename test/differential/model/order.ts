// Order keys, and the sort that gives one answer even for a comparator that contradicts itself.
import { SUBTRACTING } from '../generate/comparators.js';
import { attempt } from './accidents.js';
import { compare, requireOrderable, selector } from './values.js';

export const asc = (sel, options) => ({ by: selector(sel), ...options });
export const desc = (sel, options) => ({ by: selector(sel), descending: true, ...options });
export const comparing = (comparator) => ({ by: selector(), comparator });

/** The key of a plain difference. For any other comparator, what it gives for a row and itself stands in. */
function keyOf(comparator) {
  const source = String(comparator);
  if (!source.startsWith(SUBTRACTING)) return (row) => comparator(row, row);
  // In a run that goes past accidents, the difference and each of its parts are wrapped in `attempt`.
  const difference = source.slice(SUBTRACTING.length).replace('attempt(() => ', '');
  const [minuend] = difference.split(' - ');
  return new Function('attempt', 'left', `const right = left; return Number(${minuend});`).bind(undefined, attempt);
}

/** Where a comparator gives `NaN`, a row without a key goes last, whatever the `sign`. */
export function compareWith(comparator, a, b, sign = 1) {
  const order = comparator(a, b);
  if (!Number.isNaN(order)) return sign * order;
  const isUnordered = (row) => Number.isNaN(keyOf(comparator)(row));
  return Number(isUnordered(a)) - Number(isUnordered(b));
}

function mergeSort(items, compareItems) {
  if (items.length < 2) return items;
  let half = 1;
  while (half * 2 < items.length) half *= 2;
  const left = mergeSort(items.slice(0, half), compareItems);
  const right = mergeSort(items.slice(half), compareItems);
  const merged = [];
  while (left.length > 0 && right.length > 0) {
    merged.push(compareItems(right[0], left[0]) < 0 ? right.shift() : left.shift());
  }
  return [...merged, ...left, ...right];
}

/** The order that a list of order keys gives: `keysOf` a row, `compare` for two such, and `sort` for `{ keys }`. */
export function ordering(orderKeys) {
  const keys = orderKeys.map((key) => (key.by ? key : asc(key, {})));
  function compareKeys(a, b) {
    for (const [at, key] of keys.entries()) {
      const order = key.comparator ? compareWith(key.comparator, a[at], b[at]) : compare(a[at], b[at], key);
      if (order) return order;
    }
    return 0;
  }
  const checked = (values) => values.map((value, at) => (keys[at].comparator ? value : requireOrderable(value)));
  return {
    keys,
    keysOf: (row) => keys.map((key) => (key.comparator ? row : key.by(row))),
    checked,
    compare: compareKeys,
    /** A key without an order is refused here, once all rows have arrived. */
    sort(entries) {
      for (const entry of entries) entry.keys = checked(entry.keys);
      return mergeSort(entries, (a, b) => compareKeys(a.keys, b.keys));
    },
  };
}
