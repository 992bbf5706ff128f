import { QuernError } from '../errors.js';
import { compareDecimals } from './decimals.js';
import { isMissing } from './equality.js';
import { isDate } from './kinds.js';
import { showInstance } from './lookalikes.js';
import { DECIMAL, MOMENT, ValueKey } from './value-key.js';
import { comparedAs } from './value-objects.js';

/** Orders strings, as an `Intl.Collator` does. */
export interface Collator {
  compare(a: string, b: string): number;
}

/** Arrays nested deeper than this have no order, which also rules out cyclic ones. */
const MAX_NESTING = 500;

const BOOLEAN = 0;
const NUMBER = 1;
const STRING = 2;
/** Also the value objects that are neither numbers nor text. */
const DATE = 3;
const ARRAY = 4;
const UNORDERED = 5;
/** A value object or its key, whose rank takes a closer look. */
const INSTANCE = 6;

/**
 * Whether a value has no place of its own in the order: it is missing, `NaN`, an invalid date, or a value object that
 * stands for one of those. These tie.
 */
export function isUnordered(value: unknown): boolean {
  if (typeof value === 'number') return Number.isNaN(value);
  if (typeof value !== 'object' || value === null) return isMissing(value);
  if (Array.isArray(value)) return false;
  return isDate(value) ? Number.isNaN(value.getTime()) : isUnorderedInstance(value);
}

function isUnorderedInstance(value: object): boolean {
  const key = comparedAs(value);
  return key instanceof ValueKey ? isUnordered(key.key) : key !== value && isUnordered(key);
}

/** The one order, ascending, for values that `checkOrderable` accepts. Unordered values come last. */
export function compareValues(a: unknown, b: unknown, collator?: Collator): number {
  const rank = rankOf(a);
  const otherRank = rankOf(b);
  if (rank === INSTANCE || otherRank === INSTANCE) return compareInstances(comparedAs(a), comparedAs(b), collator);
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

/** Whether two results of `comparedAs` have a place in the order, and are not just ranked by their types. */
export function areOfOneRank(a: unknown, b: unknown): boolean {
  const rank = rankOfKey(a);
  return rank !== UNORDERED && rank === rankOfKey(b);
}

/** Whether `compareValues` can place a value. */
export function isOrderable(value: unknown): boolean {
  return findUnorderable(value, MAX_NESTING) === undefined;
}

/** Refuses a value that has no order, or an array that holds one. */
export function checkOrderable(value: unknown, step: string): void {
  if (typeof value === 'number' || typeof value === 'string') return;
  const culprit = findUnorderable(value, MAX_NESTING);
  if (culprit !== undefined) throw notOrderable(culprit, step);
}

function notOrderable(culprit: unknown, step: string): QuernError {
  if (Array.isArray(culprit)) {
    return new QuernError(
      'TOO_LARGE',
      `${step}: cannot order an array that is circular or nested more than ${MAX_NESTING} deep. Use a flatter key.`,
    );
  }
  const fix =
    culprit instanceof ValueKey
      ? 'Months and years have no fixed length, so order by a total from some date.'
      : 'Choose a field that is a number, string, boolean, date or array of those, give a comparator, ' +
        'or give its class a key with defineValue.';
  return new QuernError('NOT_ORDERABLE', `${step}: ${showInstance(culprit)} has no order. ${fix}`);
}

function findUnorderable(value: unknown, levels: number): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return value;
  if (typeof value !== 'object' || value === null) return undefined;
  if (!Array.isArray(value)) return isDate(value) ? undefined : findUnorderableInstance(value, levels);
  if (levels === 0) return value;
  for (let index = 0; index < value.length; index++) {
    const culprit = findUnorderable(value[index], levels - 1);
    if (culprit !== undefined) return culprit;
  }
  return undefined;
}

function findUnorderableInstance(instance: object, levels: number): unknown {
  const key = comparedAs(instance);
  if (!(key instanceof ValueKey)) return key === instance ? instance : undefined;
  return key.hasOrder ? findUnorderable([key.key], levels) : key;
}

function rankOf(value: unknown): number {
  if (typeof value === 'string') return STRING;
  if (typeof value === 'number') return Number.isNaN(value) ? UNORDERED : NUMBER;
  if (isMissing(value)) return UNORDERED;
  if (typeof value !== 'object') return typeof value === 'boolean' ? BOOLEAN : NUMBER;
  if (Array.isArray(value)) return ARRAY;
  if (!isDate(value)) return INSTANCE;
  return Number.isNaN(value.getTime()) ? UNORDERED : DATE;
}

function rankOfKey(key: unknown): number {
  if (!(key instanceof ValueKey)) return rankOf(key);
  if (isUnordered(key)) return UNORDERED;
  return key.family === DECIMAL ? NUMBER : DATE;
}

/** For two results of `comparedAs`. */
function compareInstances(a: unknown, b: unknown, collator: Collator | undefined): number {
  const rank = rankOfKey(a);
  const otherRank = rankOfKey(b);
  if (rank !== otherRank || rank >= UNORDERED) return compareAlike(rank, otherRank);
  if (!(a instanceof ValueKey || b instanceof ValueKey)) return compareValues(a, b, collator);
  return rank === NUMBER
    ? compareDecimals(a as ValueKey, b as ValueKey)
    : compareKeys(a as ValueKey, b as ValueKey, collator);
}

function compareKeys(a: ValueKey | Date, b: ValueKey | Date, collator: Collator | undefined): number {
  const [left, right] = [asValueKey(a), asValueKey(b)];
  // A collator applies only to a key from `defineValue`. The text in a built-in family's key is an encoding.
  const textOrder = typeof left.family === 'string' ? undefined : collator;
  if (left.family === right.family) return compareValues(left.key, right.key, textOrder);
  throw new QuernError(
    'NOT_COMPARABLE',
    `There is no order between ${showInstance(a)} and ${showInstance(b)}. Convert one to the type of the other.`,
  );
}

function asValueKey(value: ValueKey | Date): ValueKey {
  return value instanceof ValueKey ? value : new ValueKey(value, MOMENT, [value.getTime(), 0]);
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
