import { type SubtractedKey, subtractedKeyOf } from '../../planner/expr/comparators.js';
import type { SortKey } from '../../planner/expr/expr.js';
import { type Args, argument } from '../../planner/expr/param.js';
import { type Collator, checkOrderable, compareValues, isUnordered } from '../values/order.js';
import { callbackOf } from './evaluate.js';
import { termEvaluator } from './term.js';

/** Negative if `a` comes first, positive if `b` does, and 0 for a tie. */
export type Comparer = (a: unknown, b: unknown) => number;

/**
 * Orders the values of one sort key, with its direction, its place for missing values and its collator or comparator.
 */
export function keyComparer(key: SortKey, args: Args): Comparer {
  const direction = key.descending ? -1 : 1;
  if (key.comparator !== undefined) {
    const comparator = callbackOf(key.comparator, args) as Comparer;
    const unordered = unorderedLast(comparator, subtractedKeyOf(key.comparator));
    return (a, b) => {
      const order = direction * comparator(a, b);
      return Number.isNaN(order) ? unordered(a, b) : order || 0;
    };
  }

  const collator = collatorOf(key, args);
  const missingSide = key.missingFirst ? -1 : 1;
  return (a, b) => {
    if (typeof a === 'number' && typeof b === 'number') {
      if (a < b) return -direction;
      if (a > b) return direction;
      if (a === b) return 0;
    } else if (typeof a === 'string' && typeof b === 'string' && collator === undefined) {
      return a === b ? 0 : a < b ? -direction : direction;
    }
    if (isUnordered(a)) return isUnordered(b) ? 0 : missingSide;
    if (isUnordered(b)) return -missingSide;
    return direction * compareValues(a, b, collator) || 0;
  };
}

/** A row whose every field is 0, so that a difference from it is `NaN` only for a missing key. */
const ZEROS = /* @__PURE__ */ new Proxy({}, { get: () => 0 });

/** Orders two rows for which a comparator gives `NaN`. One that lacks a key goes last either way, like a missing value. */
function unorderedLast(comparator: Comparer, key: SubtractedKey | undefined): Comparer {
  const probe = keyProbe(comparator, key);
  const lacksKey = (row: unknown): boolean => Number.isNaN(Number(probe(row)));
  return (a, b) => Number(lacksKey(a)) - Number(lacksKey(b));
}

/** A function that gives no number for a row that lacks its key. */
function keyProbe(comparator: Comparer, key: SubtractedKey | undefined): (row: unknown) => unknown {
  // Where the key is unknown, a row lacks it if the comparator cannot even compare that row with itself.
  if (key === undefined) return (row) => comparator(row, row);
  if (key === 'field') return (row) => comparator(row, ZEROS);
  return termEvaluator(key);
}

/** A key's collator, if it has one. */
export function collatorOf(key: SortKey, args: Args): Collator | undefined {
  return key.collator && argument<Collator | undefined>(key.collator, args);
}

/** Orders tuples that hold one value for each sort key. */
export class TupleOrder {
  private readonly keys: readonly SortKey[];
  private readonly comparers: readonly Comparer[];
  private readonly step: string;

  constructor(keys: readonly SortKey[], args: Args, step: string) {
    this.keys = keys;
    this.comparers = keys.map((key) => keyComparer(key, args));
    this.step = step;
  }

  /** Refuses a tuple that `compare` could not place. */
  check(tuple: readonly unknown[]): void {
    for (let index = 0; index < this.keys.length; index++) {
      if ((this.keys[index] as SortKey).comparator === undefined) checkOrderable(tuple[index], this.step);
    }
  }

  compare(a: readonly unknown[], b: readonly unknown[]): number {
    for (let index = 0; index < this.comparers.length; index++) {
      const order = (this.comparers[index] as Comparer)(a[index], b[index]);
      if (order !== 0) return order;
    }
    return 0;
  }
}
