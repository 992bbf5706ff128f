import { isConsistent } from '../../../planner/expr/comparators.js';
import type { SortKey } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import { type Comparer, keyComparer } from '../../expressions/order-keys.js';
import { isMissing } from '../../values/equality.js';
import { checkOrderable } from '../../values/order.js';
import { comparedAs, isValueObject } from '../../values/value-objects.js';
import { encodeColumn } from './encode.js';
import { mergeSort } from './merge-sort.js';
import { radixSort, type Word } from './radix.js';

type Column = readonly unknown[];
type RowComparer = (a: number, b: number) => number;

/** Below this many rows, setting up typed arrays costs more than comparing. */
const RADIX_FROM = 100;
/** Up to this many rows, starting the built-in sort costs more than sorting by insertion. */
const INSERTION_UP_TO = 12;

/**
 * The indexes of the rows in sorted order, with ties in input order. `columns[k][i]` is key `k` of row `i`.
 *
 * The leading keys that can be turned into integers are sorted by radix, and only rows that tie on those are compared.
 * Such shortcuts need a consistent order. Without one, only `mergeSort` itself gives the defined result.
 */
export function sortedIndexes(
  keyValues: readonly (readonly unknown[])[],
  keys: readonly SortKey[],
  args: Args,
  step: string,
): ArrayLike<number> {
  const size = keyValues[0]?.length ?? 0;
  const columns = keyValues.map((column, index) => (keys[index]?.comparator ? column : withKeysRead(column)));
  checkKeys(columns, keys, step);

  const compareRows = rowComparer(columns, keys, args);
  if (!isConsistent(keys)) return mergeSort(new Int32Array(allIndexes(size)), compareRows);
  if (size < RADIX_FROM || keys[0]?.comparator !== undefined) return sortByComparing(allIndexes(size), compareRows);
  if (isSorted(size, compareRows)) return allIndexes(size);

  // Input often comes in the order of the later keys, as a log does when it is sorted by user and time.
  const laterKeys = keys.slice(1);
  const needsFirstKeyOnly =
    laterKeys.length > 0 &&
    laterKeys.every((key) => key.comparator === undefined) &&
    isSorted(size, rowComparer(columns.slice(1), laterKeys, args));
  return sortByRadix(columns, needsFirstKeyOnly ? keys.slice(0, 1) : keys, args, size);
}

/** Value objects are read once here, and not in each comparison. Most then are numbers or dates, which sort by radix. */
function withKeysRead(column: Column): Column {
  return isValueObject(column.find((value) => !isMissing(value))) ? column.map(comparedAs) : column;
}

function sortByRadix(
  columns: readonly Column[],
  keys: readonly SortKey[],
  args: Args,
  size: number,
): ArrayLike<number> {
  const words: Word[] = [];
  let settled = 0;
  for (const key of keys) {
    const encoding = encodeColumn(columns[settled] as Column, key, args);
    if (encoding !== undefined) words.push(...encoding.words);
    if (!encoding?.exact) break;
    settled++;
  }

  const compareRest = rowComparer(columns.slice(settled), keys.slice(settled), args);
  if (words.length === 0) return sortByComparing(allIndexes(size), compareRest);
  const order = radixSort(words, size);
  if (settled < keys.length) sortTies(order, words, compareRest);
  return order;
}

/** Compares two rows, given as indexes into columns of keys. */
export function rowComparer(columns: readonly Column[], keys: readonly SortKey[], args: Args): RowComparer {
  const comparers = keys.map((key) => keyComparer(key, args));
  if (comparers.length === 1) {
    const compare = comparers[0] as Comparer;
    const column = columns[0] as Column;
    return (a, b) => compare(column[a], column[b]);
  }
  return (a, b) => {
    for (let index = 0; index < comparers.length; index++) {
      const column = columns[index] as Column;
      const order = (comparers[index] as Comparer)(column[a], column[b]);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** Refuses a value that its key could not place. */
export function checkKeys(columns: readonly Column[], keys: readonly SortKey[], step: string): void {
  keys.forEach((key, index) => {
    if (key.comparator === undefined) checkColumn(columns[index] as Column, step);
  });
}

function checkColumn(column: Column, step: string): void {
  for (let index = 0; index < column.length; index++) checkOrderable(column[index], step);
}

function allIndexes(size: number): number[] {
  const indexes = new Array<number>(size);
  for (let index = 0; index < size; index++) indexes[index] = index;
  return indexes;
}

function isSorted(size: number, compare: RowComparer): boolean {
  for (let index = 1; index < size; index++) {
    if (compare(index, index - 1) < 0) return false;
  }
  return true;
}

function sortByComparing(indexes: number[], compare: RowComparer): number[] {
  if (indexes.length > INSERTION_UP_TO) return indexes.sort(compare);
  for (let next = 1; next < indexes.length; next++) {
    const row = indexes[next] as number;
    let place = next;
    for (; place > 0 && compare(row, indexes[place - 1] as number) < 0; place--) {
      indexes[place] = indexes[place - 1] as number;
    }
    indexes[place] = row;
  }
  return indexes;
}

/** Sorts each run of rows that have the same words. */
function sortTies(order: Int32Array, words: readonly Word[], compare: RowComparer): void {
  for (let start = 0, end = 1; start < order.length; start = end++) {
    const leader = order[start] as number;
    while (end < order.length && haveSameWords(words, leader, order[end] as number)) end++;
    if (end - start === 1) continue;

    const run: number[] = [];
    for (let position = start; position < end; position++) run.push(order[position] as number);
    order.set(sortByComparing(run, compare), start);
  }
}

function haveSameWords(words: readonly Word[], a: number, b: number): boolean {
  for (const { codes } of words) {
    if (codes[a] !== codes[b]) return false;
  }
  return true;
}
