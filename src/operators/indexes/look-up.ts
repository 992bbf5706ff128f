import { type Args, argument } from '../../../planner/expr/param.js';
import type { Tally } from '../../../planner/plan/collector-spec.js';
import {
  columnOfRanges,
  type KnownConditions,
  type Listed,
  type Lookup,
  type TopLookup,
} from '../../../planner/plan/lookup.js';
import type { PlainCondition } from '../../../planner/plan/plain-condition.js';
import { type Column, cellOf, type Store } from '../../columns/column.js';
import { type ColumnIndex, indexOf } from '../../columns/column-index.js';
import { storeOf } from '../../columns/store-of.js';
import { createTest } from '../../expressions/test.js';
import { isMissing } from '../../values/equality.js';
import { passedKeysIn } from '../passed-keys.js';
import { inInputOrder, positionsIn } from './input-order.js';
import { countOf, intersection, type Ranges, rangesOf } from './ranges.js';
import { walk } from './walk.js';

/** Reading one row by its listed position costs about as much as scanning this many. */
const ROWS_PER_LISTED = 32;
/** The same for a row that is visited in the order of an index, and tested. */
const ROWS_PER_VISITED = 128;
/** So few rows cost nothing either way. */
const FREE_ROWS = 64;

/** What one index makes of the conditions on its column. */
interface Candidates {
  readonly index: ColumnIndex;
  readonly ranges: Ranges;
  readonly count: number;
  /** They are just the rows that pass all the conditions. */
  readonly isAnswer: boolean;
}

/** The positions of the rows that a run must read, ascending, or `undefined` if it is faster to read them all. */
export function lookUp(store: Store, lookup: Lookup, args: Args): Int32Array | undefined {
  if (lookup.listed !== undefined) return argument<Listed>(lookup.listed, args).positions;
  const known = lookup.conditions ? argument<KnownConditions>(lookup.conditions, args).conditions : [];
  const conditions = [...known, ...conditionOfKeys(lookup, args)];
  const all = lookup.indexes.map((name) => candidatesIn(indexNamed(store, name), conditions));
  const fewest = all.reduce((best, next) => (next.count < best.count ? next : best));

  const top = lookup.top && topRows(store, lookup.top, all, conditions, args);
  if (top !== undefined) return inInputOrder(Int32Array.from(top), store.length);
  return isFew(fewest) ? positionsIn(fewest.index, fewest.ranges.stretches) : undefined;
}

/** Whether the index on a column narrows a table's rows enough to beat a scan. */
export function findsFew(table: unknown, name: string, conditions: readonly PlainCondition[]): boolean {
  return isFew(candidatesIn(indexNamed(storeOf(table) as Store, name), conditions));
}

function isFew({ count, index }: Candidates): boolean {
  return count <= Math.max(FREE_ROWS, index.positions.length / ROWS_PER_LISTED);
}

/** A join passes no keys if they are objects, or turn out to be too many. */
function conditionOfKeys({ keys }: Lookup, args: Args): PlainCondition[] {
  const values = keys && passedKeysIn(keys.passedKeys, args)?.columns[keys.part];
  return keys && values ? [[keys.name, 'in', values.filter((value) => !isMissing(value))]] : [];
}

export function indexNamed(store: Store, name: string): ColumnIndex {
  return indexOf(columnNamed(store, name)) as ColumnIndex;
}

function columnNamed({ columns }: Store, name: unknown): Column {
  return columns.find((column) => column.name === name) as Column;
}

function candidatesIn(index: ColumnIndex, conditions: readonly PlainCondition[]): Candidates {
  const own = conditions.filter((condition) => columnOfRanges(condition) === index.column.name);
  const whole: Ranges = { stretches: [{ start: 0, end: index.positions.length }], isExact: true };
  const ranges = own.map((condition) => rangesOf(index, condition)).reduce(intersection, whole);
  return { index, ranges, count: countOf(ranges), isAnswer: ranges.isExact && own.length === conditions.length };
}

/** The first rows that pass, in the order of the first index. It gives up where other ways would be faster. */
function topRows(
  store: Store,
  top: TopLookup,
  all: readonly Candidates[],
  conditions: readonly PlainCondition[],
  args: Args,
): number[] | undefined {
  const { index, ranges } = all[0] as Candidates;
  const total = all.find(({ isAnswer }) => isAnswer)?.count;
  const skip = top.start === undefined ? 0 : argument<number>(top.start, args);
  const wanted = argument<number>(top.end, args) - skip;
  let visitsLeft = Math.min(Math.max(FREE_ROWS, store.length / ROWS_PER_VISITED), ...all.map(({ count }) => count));
  if (top.start !== undefined) visitsLeft = Number.POSITIVE_INFINITY;
  else if (top.tally !== undefined && total === undefined) return undefined;
  else if (wanted > visitsLeft) return undefined;

  const passes = testOf({ and: conditions }, store);
  const within = { start: ranges.stretches[0]?.start ?? 0, end: ranges.stretches.at(-1)?.end ?? 0 };
  const found: number[] = [];
  walk(index, within, top, skip, (position, isTie) => {
    if (found.length >= wanted && !(top.withTies && isTie)) return false;
    if (passes(position)) found.push(position);
    return --visitsLeft >= 0;
  });
  if (visitsLeft < 0) return undefined;
  if (top.tally !== undefined) argument<Tally>(top.tally, args).rows += (total as number) - found.length;
  return found;
}

function testOf(condition: PlainCondition, store: Store): (position: number) => boolean {
  if ('not' in condition) {
    const test = testOf(condition.not, store);
    return (position) => !test(position);
  }
  if ('and' in condition) {
    const tests = condition.and.map((part) => testOf(part, store));
    return (position) => tests.every((test) => test(position));
  }
  if ('or' in condition) {
    const tests = condition.or.map((part) => testOf(part, store));
    return (position) => tests.some((test) => test(position));
  }
  const [name, operator, operand] = condition;
  const [column, test] = [columnNamed(store, name), createTest(operator, operand)];
  return (position) => test(cellOf(column, position));
}
