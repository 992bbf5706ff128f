import type { TestOperator } from '../../../planner/expr/expr.js';
import type { PlainCondition } from '../../../planner/plan/plain-condition.js';
import type { ColumnIndex, Stretch } from '../../columns/column-index.js';
import { isUnordered } from '../../values/order.js';

/** Stretches of an index, in order and apart, that hold every row which passes a condition. */
export interface Ranges {
  readonly stretches: readonly Stretch[];
  /** Every row in them passes. */
  readonly isExact: boolean;
}

/** For a condition on the index's column, with plain operands. */
export function rangesOf(index: ColumnIndex, condition: PlainCondition): Ranges {
  if ('not' in condition) return everything(index);
  if ('and' in condition) return condition.and.map((part) => rangesOf(index, part)).reduce(intersection);
  if ('or' in condition) return union(condition.or.map((part) => rangesOf(index, part)));
  const [, operator, operand] = condition;
  if (operator === 'in') return rangesOfValues(index, operand as readonly unknown[]);
  if (operator !== 'between') return rangesOfTest(index, operator, operand);
  const [low, high] = operand as readonly unknown[];
  return intersection(rangesOfTest(index, '>=', low), rangesOfTest(index, '<=', high));
}

/** A look-up costs about as much as scanning this many rows. */
const ROWS_PER_LOOK_UP = 100;
const FREE_LOOK_UPS = 64;

/** The rows that are equal to one of some plain values. */
function rangesOfValues(index: ColumnIndex, values: readonly unknown[]): Ranges {
  if (values.length > Math.max(FREE_LOOK_UPS, index.positions.length / ROWS_PER_LOOK_UP)) return everything(index);
  return union(Array.from(values, (value) => rangesOfTest(index, '=', value)));
}

function rangesOfTest(index: ColumnIndex, operator: TestOperator, operand: unknown): Ranges {
  if (operator === '=' && isUnordered(operand)) return { stretches: [index.unordered], isExact: false };
  const key = index.keyOf(operand);
  if (key === undefined) return everything(index);
  const from = (start: number, end: number): Ranges => ({ stretches: [{ start, end }], isExact: true });
  switch (operator) {
    case '=':
      return { stretches: [index.stretchOf(key)], isExact: true };
    case '<':
    case '<=':
      return from(0, index.rankOf(key, operator === '<='));
    case '>':
    case '>=':
      return from(index.rankOf(key, operator === '>'), index.ordered);
    case 'startsWith': {
      const past = typeof key === 'string' ? textAfterPrefix(key) : undefined;
      return past === undefined ? everything(index) : from(index.rankOf(key, false), index.rankOf(past, false));
    }
    default:
      return everything(index);
  }
}

/** The least text that is greater than all which start with a prefix. */
function textAfterPrefix(prefix: string): string | undefined {
  const last = prefix.charCodeAt(prefix.length - 1);
  return last < 0xffff ? prefix.slice(0, -1) + String.fromCharCode(last + 1) : undefined;
}

function everything({ positions }: ColumnIndex): Ranges {
  return { stretches: [{ start: 0, end: positions.length }], isExact: false };
}

function union(parts: readonly Ranges[]): Ranges {
  const stretches: Stretch[] = [];
  for (const next of parts.flatMap((part) => part.stretches).sort((a, b) => a.start - b.start)) {
    const last = stretches.at(-1);
    if (last === undefined || last.end < next.start) stretches.push(next);
    else stretches[stretches.length - 1] = { start: last.start, end: Math.max(last.end, next.end) };
  }
  return { stretches, isExact: parts.every((part) => part.isExact) };
}

export function intersection(a: Ranges, b: Ranges): Ranges {
  const stretches: Stretch[] = [];
  for (let inA = 0, inB = 0; inA < a.stretches.length && inB < b.stretches.length; ) {
    const [first, second] = [a.stretches[inA] as Stretch, b.stretches[inB] as Stretch];
    const start = Math.max(first.start, second.start);
    const end = Math.min(first.end, second.end);
    if (start < end) stretches.push({ start, end });
    if (first.end < second.end) inA++;
    else inB++;
  }
  return { stretches, isExact: a.isExact && b.isExact };
}

export function countOf({ stretches }: Ranges): number {
  return stretches.reduce((count, { start, end }) => count + end - start, 0);
}
