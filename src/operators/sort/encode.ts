import type { SortKey } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import { collatorOf } from '../../expressions/order-keys.js';
import { isMissing } from '../../values/equality.js';
import { isDate } from '../../values/kinds.js';
import { type Collator, compareValues, isUnordered } from '../../values/order.js';
import { prefixWords } from './encode-text.js';
import { bitsFor, type Word } from './radix.js';

type Column = readonly unknown[];

/** A column of keys as integers. Rows with different words sort as those do. */
export interface Encoding {
  readonly words: readonly Word[];
  /** Whether rows with the same words are sure to tie. */
  readonly exact: boolean;
}

/** Well under the size at which engines refuse to grow a `Map`. */
const MAX_DISTINCT = 2 ** 22;
/** Ranking sorts every distinct value, which pays only if each is about this common. */
const MIN_REPEATS = 8;
/** Leaves room for a code below and above the values, for the unordered ones. */
const MAX_INTEGER_SPAN = 2 ** 32 - 3;

const SIGN_BIT = 1 << 31;
const HIGH_HALF = new Int32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/**
 * Turns a column of orderable keys into words. It gives `undefined` where comparing is the only way, or the cheaper one.
 */
export function encodeColumn(column: Column, key: SortKey, args: Args): Encoding | undefined {
  if (key.comparator !== undefined) return undefined;
  const collator = collatorOf(key, args);
  const numbers = asNumbers(column) ?? asRanks(column, collator);
  if (numbers !== undefined) return { words: integerWords(numbers, key) ?? floatWords(numbers, key), exact: true };
  const words = collator === undefined ? prefixWords(column, key) : undefined;
  return words && { words, exact: false };
}

/** A column of numbers, of dates or of booleans as numbers, with `NaN` for what is unordered. */
function asNumbers(column: Column): Float64Array | undefined {
  const sample = column.find((value) => !isUnordered(value));
  const ofNumbers = typeof sample === 'number';
  const ofBooleans = typeof sample === 'boolean';
  const ofDates = isDate(sample);
  if (!ofNumbers && !ofBooleans && !ofDates) return undefined;

  const numbers = new Float64Array(column.length);
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (ofNumbers && typeof value === 'number') numbers[row] = value;
    else if (ofDates && isDate(value)) numbers[row] = value.getTime();
    else if (ofBooleans && typeof value === 'boolean') numbers[row] = value ? 1 : 0;
    else if (isUnordered(value)) numbers[row] = Number.NaN;
    else return undefined;
  }
  return numbers;
}

/** A column of few distinct primitives as each one's rank among the distinct ones, with `NaN` for what is unordered. */
function asRanks(column: Column, collator: Collator | undefined): Float64Array | undefined {
  const maxDistinct = Math.min(MAX_DISTINCT, column.length / MIN_REPEATS);
  const numbers = new Float64Array(column.length);
  const ids = new Map<unknown, number>();
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    let id = ids.get(value);
    if (id === undefined) {
      id = ids.size;
      if (id >= maxDistinct || (typeof value === 'object' && !isMissing(value))) return undefined;
      ids.set(value, id);
    }
    numbers[row] = id;
  }

  const ranks = ranksById(ids, collator);
  for (let row = 0; row < numbers.length; row++) numbers[row] = ranks[numbers[row] as number] as number;
  return numbers;
}

function ranksById(ids: ReadonlyMap<unknown, number>, collator: Collator | undefined): Float64Array {
  const distinct = [...ids.keys()].filter((value) => !isUnordered(value));
  // Without a comparator the built-in sort orders text by UTF-16 unit, as Quern does, and much faster.
  const isPlainText = collator === undefined && distinct.every((value) => typeof value === 'string');
  distinct.sort(isPlainText ? undefined : (a, b) => compareValues(a, b, collator));

  const ranks = new Float64Array(ids.size).fill(Number.NaN);
  let rank = 0;
  distinct.forEach((value, index) => {
    if (index > 0 && (isPlainText || compareValues(distinct[index - 1], value, collator) !== 0)) rank++;
    ranks[ids.get(value) as number] = rank;
  });
  return ranks;
}

/** Whole numbers that lie close together need only the few bits of their distance from the first. */
function integerWords(numbers: Float64Array, key: SortKey): Word[] | undefined {
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row] as number;
    if (Math.floor(value) < value) return undefined;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  const span = greatest - least;
  if (!(span >= 0 && span <= MAX_INTEGER_SPAN)) return undefined;

  const origin = key.descending ? greatest : least;
  const unordered = key.missingFirst ? 0 : span + 2;
  const codes = new Int32Array(numbers.length);
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row] as number;
    codes[row] = Number.isNaN(value) ? unordered : Math.abs(value - origin) + 1;
  }
  return [{ codes, bits: bitsFor(span + 2) }];
}

/** A float's bits sort as it does once a negative one has them all flipped, and any other its sign bit. */
function floatWords(numbers: Float64Array, key: SortKey): Word[] {
  const halves = new Int32Array(numbers.buffer);
  const high = new Int32Array(numbers.length);
  const low = new Int32Array(numbers.length);
  const direction = key.descending ? -1 : 1;
  const unordered = key.missingFirst ? 0 : -1;
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row] as number;
    if (Number.isNaN(value)) {
      high[row] = unordered;
      continue;
    }
    numbers[row] = value === 0 ? 0 : direction * value;
    const highHalf = halves[2 * row + HIGH_HALF] as number;
    const flip = highHalf >> 31;
    high[row] = highHalf ^ (flip | SIGN_BIT);
    low[row] = (halves[2 * row + 1 - HIGH_HALF] as number) ^ flip;
  }
  return [
    { codes: high, bits: 32 },
    { codes: low, bits: 32 },
  ];
}
