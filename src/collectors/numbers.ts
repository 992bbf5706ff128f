import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import type { Evaluator } from '../expressions/evaluate.js';
import { isDecimal } from '../values/decimals.js';
import { isMissing } from '../values/equality.js';
import type { Accumulator } from './accumulator.js';
import { addSums, type DecimalSum, sumOfDecimal, totalOf } from './decimal-sums.js';
import { greater, lesser } from './extremes.js';

/** The error for a value that a numeric collector cannot take. */
function notANumber(step: string, value: unknown): QuernError {
  let fix = 'Select a numeric field, or convert the value first, as with Number(value).';
  if (typeof value === 'bigint') fix = 'Add bigints with sumBigInt, or convert them with Number(value).';
  if (isDecimal(value)) fix = 'Only sum, average, min and max take decimals. Convert them with toNumber().';
  return new QuernError('NOT_A_NUMBER', `${step}: ${showValue(value)} is not a number. ${fix}`);
}

/** Whether a numeric collector takes a value. It skips a missing one, and anything else but a number is an error. */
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

/** Counts the values that are not missing. */
export function countValues(of: Evaluator): Accumulator<number> {
  return { ...countRows, add: (count, row) => (isMissing(of(row)) ? count : count + 1) };
}

/** Adds to the decimals a value that is no number. It skips a missing one, and anything else is an error. */
export function addDecimal(decimals: DecimalSum | undefined, value: unknown, step: string): DecimalSum | undefined {
  if (isMissing(value)) return decimals;
  if (!isDecimal(value)) throw notANumber(step, value);
  return addSums(decimals, sumOfDecimal(value), step);
}

interface Total {
  count: number;
  sum: number;
}

interface MixedTotal extends Total {
  decimals: DecimalSum | undefined;
}

/** Adds numbers from left to right, and decimals exactly. */
function adding(of: Evaluator, step: string, finish: (total: MixedTotal) => unknown): Accumulator<MixedTotal> {
  return {
    create: () => ({ count: 0, sum: 0, decimals: undefined }),
    add(total, row) {
      const value = of(row);
      if (isMissing(value)) return total;
      if (typeof value === 'number') total.sum += value;
      else total.decimals = addDecimal(total.decimals, value, step);
      total.count++;
      return total;
    },
    finish,
    merge: (total, later: MixedTotal) => ({
      count: total.count + later.count,
      sum: total.sum + later.sum,
      decimals: addSums(total.decimals, later.decimals, step),
    }),
  };
}

export function sum(of: Evaluator): Accumulator<MixedTotal> {
  return adding(of, 'sum', (total) => totalOf(total.sum, total.decimals, 1, 'sum'));
}

export function average(of: Evaluator): Accumulator<MixedTotal> {
  return adding(of, 'average', ({ sum, decimals, count }) =>
    count === 0 ? undefined : totalOf(sum, decimals, count, 'average'),
  );
}

/** Adds bigints. */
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

interface Summary extends Total {
  min: unknown;
  max: unknown;
}

/** The count, sum, least, greatest and average of the numbers. */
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
