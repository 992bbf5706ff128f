import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isMissing } from './equality.js';
import { isDate } from './kinds.js';

/** Orders strings, as an `Intl.Collator` does. */
export interface Collator {
  compare(a: string, b: string): number;
}

/** Arrays nested deeper than this have no order, which also rules out cyclic ones. */
const MAX_NESTING = 500;

const BOOLEAN = 0;
const NUMBER = 1;
const STRING = 2;
const DATE = 3;
const ARRAY = 4;
const UNORDERED = 5;

/**
 * Whether a value has no place of its own in the order: it is missing, `NaN` or an invalid date. These tie.
 * @example isUnordered(Number.NaN) // true
 */
export function isUnordered(value: unknown): boolean {
  if (typeof value === 'number') return Number.isNaN(value);
  return isMissing(value) || (isDate(value) && Number.isNaN(value.getTime()));
}

/**
 * The one order, ascending, for values that `checkOrderable` accepts. Unordered values come last.
 * @example [null, 'a', 2n, 1, true].sort(compareValues) // [true, 1, 2n, 'a', null]
 */
export function compareValues(a: unknown, b: unknown, collator?: Collator): number {
  const rank = rankOf(a);
  const otherRank = rankOf(b);
  if (rank !== otherRank) return rank < otherRank ? -1 : 1;
  switch (rank) {
    case UNORDERED:
      return 0;
    case ARRAY:
      return compareArrays(a as unknown[], b as unknown[], collator);
    case DATE:
      return compareAlike((a as Date).getTime(), (b as Date).getTime());
    case STRING:
      if (collator !== undefined) return collator.compare(a as string, b as string) || 0;
      return a === b ? 0 : (a as string) < (b as string) ? -1 : 1;
    default:
      return compareAlike(a as number, b as number);
  }
}

/**
 * Whether `compareValues` can place a value.
 * @example isOrderable([1, {}]) // false
 */
export function isOrderable(value: unknown): boolean {
  return findUnorderable(value, MAX_NESTING) === undefined;
}

/**
 * Refuses a value that has no order, or an array that holds one.
 * @example checkOrderable({ id: 1 }, 'orderBy') // throws NOT_ORDERABLE
 */
export function checkOrderable(value: unknown, step: string): void {
  if (typeof value === 'number' || typeof value === 'string') return;
  const culprit = findUnorderable(value, MAX_NESTING);
  if (culprit !== undefined) throw notOrderable(culprit, step);
}

function notOrderable(culprit: unknown, step: string): QuernError {
  if (Array.isArray(culprit)) {
    return new QuernError(
      'TOO_LARGE',
      `${step}: cannot order an array that holds itself or is nested more than ${MAX_NESTING} deep. Use a flatter key.`,
    );
  }
  return new QuernError(
    'NOT_ORDERABLE',
    `${step}: ${showValue(culprit)} has no order. ` +
      'Choose a field that is a number, string, boolean, date or array of those, or give a comparator.',
  );
}

function findUnorderable(value: unknown, levels: number): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return value;
  if (typeof value !== 'object' || value === null) return undefined;
  if (!Array.isArray(value)) return isDate(value) ? undefined : value;
  if (levels === 0) return value;
  for (let index = 0; index < value.length; index++) {
    const culprit = findUnorderable(value[index], levels - 1);
    if (culprit !== undefined) return culprit;
  }
  return undefined;
}

function rankOf(value: unknown): number {
  if (typeof value === 'string') return STRING;
  if (isUnordered(value)) return UNORDERED;
  if (typeof value === 'number' || typeof value === 'bigint') return NUMBER;
  if (typeof value === 'boolean') return BOOLEAN;
  return Array.isArray(value) ? ARRAY : DATE;
}

function compareAlike(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function compareArrays(a: readonly unknown[], b: readonly unknown[], collator: Collator | undefined): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    const order = compareValues(a[index], b[index], collator);
    if (order !== 0) return order;
  }
  return compareAlike(a.length, b.length);
}
