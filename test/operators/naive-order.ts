import { compareValues, isUnordered } from '../../src/values/order.js';

/** The definition of a sort key's order, with no fast path. */
export function compareByKey(a, b, key, args) {
  if (key.comparator) return args[key.comparator.fn.param](a, b);
  if (isUnordered(a) || isUnordered(b)) return (isUnordered(a) - isUnordered(b)) * (key.missingFirst ? -1 : 1);
  return compareValues(a, b, key.collator && args[key.collator.param]) * (key.descending ? -1 : 1);
}
