import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import type { Evaluator } from '../expressions/evaluate.js';
import { isMissing } from '../values/equality.js';
import type { Accumulator } from './accumulator.js';
import { greater, lesser } from './extremes.js';

/**
 * The error for a value that a numeric collector cannot take.
 * @example throw notANumber('sum', '12');
 */
export function notANumber(step: string, value: unknown): QuernError {
  const fix =
    typeof value === 'bigint'
      ? 'Add bigints with sumBigInt, or convert them with Number(value).'
      : 'Select a numeric field, or convert the value first, as with Number(value).';
  return new QuernError('NOT_A_NUMBER', `${step}: ${showValue(value)} is not a number. ${fix}`);
}

/**
 * Whether a numeric collector takes a value. It skips a missing one, and anything else but a number is an error.
 * @example takesNumber(null, 'sum') // false
 */
export function takesNumber(value: unknown, step: string): value is number {
  if (typeof value === 'number') return true;
  if (isMissing(value)) return false;
  throw notANumber(step, value);
}

/** Counts every row. */
export const countRows: Accumulator<number> = {
  create: () => 0,
  add: (count) => count + 1,
  finish: (count) => count,
  merge: (count, later: number) => count + later,
};

/**
 * Counts the values that are not missing.
 * @example countValues(evaluator(spec.of, args))
 */
export function countValues(of: Evaluator): Accumulator<number> {
  return { ...countRows, add: (count, row) => (isMissing(of(row)) ? count : count + 1) };
}

/**
 * Adds numbers from left to right.
 * @example sum(evaluator(spec.of, args))
 */
export function sum(of: Evaluator): Accumulator<number> {
  return {
    create: () => 0,
    add(total, row) {
      const value = of(row);
      return takesNumber(value, 'sum') ? total + value : total;
    },
    finish: (total) => total,
    merge: (total, later: number) => total + later,
  };
}

/**
 * Adds bigints.
 * @example sumBigInt(evaluator(spec.of, args))
 */
export function sumBigInt(of: Evaluator): Accumulator<bigint> {
  return {
    create: () => 0n,
    add(total, row) {
      const value = of(row);
      if (typeof value === 'bigint') return total + value;
      if (isMissing(value)) return total;
      throw new QuernError(
        'NOT_A_NUMBER',
        `sumBigInt: ${showValue(value)} is not a bigint. Add numbers with sum, or convert them with BigInt(value).`,
      );
    },
    finish: (total) => total,
    merge: (total, later: bigint) => total + later,
  };
}

interface Total {
  count: number;
  sum: number;
}

/**
 * The sum of the numbers over their count.
 * @example average(evaluator(spec.of, args))
 */
export function average(of: Evaluator): Accumulator<Total> {
  return {
    create: () => ({ count: 0, sum: 0 }),
    add(total, row) {
      const value = of(row);
      if (takesNumber(value, 'average')) {
        total.count++;
        total.sum += value;
      }
      return total;
    },
    finish: averageOf,
    merge: (total, later: Total) => ({ count: total.count + later.count, sum: total.sum + later.sum }),
  };
}

interface Summary extends Total {
  min: unknown;
  max: unknown;
}

/**
 * The count, sum, least, greatest and average of the numbers.
 * @example summarize(evaluator(spec.of, args))
 */
export function summarize(of: Evaluator): Accumulator<Summary> {
  return {
    create: () => ({ count: 0, sum: 0, min: undefined, max: undefined }),
    add(summary, row) {
      const value = of(row);
      if (takesNumber(value, 'summarize')) {
        summary.count++;
        summary.sum += value;
        summary.min = lesser(summary.min, value);
        summary.max = greater(summary.max, value);
      }
      return summary;
    },
    finish: (summary) => ({ ...summary, average: averageOf(summary) }),
    merge: (summary, later: Summary) => ({
      count: summary.count + later.count,
      sum: summary.sum + later.sum,
      min: lesser(summary.min, later.min),
      max: greater(summary.max, later.max),
    }),
  };
}

function averageOf(total: Total): number | undefined {
  return total.count === 0 ? undefined : total.sum / total.count;
}
