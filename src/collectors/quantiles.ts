import type { Evaluator } from '../expressions/evaluate.js';
import type { Accumulator } from './accumulator.js';
import { append } from './containers.js';
import { takesNumber } from './numbers.js';
import { selectRank } from './select-rank.js';

/** The value at the fraction `q` of the way through the sorted numbers. `NaN` is skipped unless there is nothing else. */
export function quantile(q: number, of: Evaluator, step: string): Accumulator<number[]> {
  // One array serves every group, since making a typed array costs more than selecting from a small one.
  let scratch = new Float64Array(0);
  return {
    create: () => [],
    add(values, row) {
      const value = of(row);
      if (takesNumber(value, step)) values.push(value);
      return values;
    },
    finish(values) {
      if (values.length === 0) return undefined;
      if (scratch.length < values.length) scratch = new Float64Array(Math.max(values.length, 2 * scratch.length));
      let count = 0;
      for (let index = 0; index < values.length; index++) {
        const value = values[index] as number;
        if (!Number.isNaN(value)) scratch[count++] = value;
      }
      return count === 0 ? Number.NaN : quantileOf(scratch, count, q);
    },
    merge: (values, later: number[]) => append(values, later),
  };
}

function quantileOf(numbers: Float64Array, count: number, q: number): number {
  const position = (count - 1) * q;
  const rank = Math.floor(position);
  selectRank(numbers, count, rank);
  const below = numbers[rank] === 0 ? zeroAt(numbers, count, rank) : (numbers[rank] as number);
  if (position === rank) return below;

  let above = Number.POSITIVE_INFINITY;
  for (let index = rank + 1; index < count; index++) above = Math.min(above, numbers[index] as number);
  return interpolate(below, above, position - rank);
}

/** Which zero has a rank. -0 comes first, so that the result does not depend on the order of the input. */
function zeroAt(numbers: Float64Array, count: number, rank: number): number {
  let negatives = 0;
  for (let index = 0; index < count; index++) {
    if ((numbers[index] as number) < 0 || Object.is(numbers[index], -0)) negatives++;
  }
  return rank < negatives ? -0 : 0;
}

/** The number at a fraction of the way between two, which is more than 0 and less than 1. */
export function interpolate(below: number, above: number, fraction: number): number {
  if (below === above) return below;
  const gap = above - below;
  return Number.isFinite(gap) ? below + gap * fraction : below * (1 - fraction) + above * fraction;
}
