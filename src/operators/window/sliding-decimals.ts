import { addSums, type DecimalSum, sumOfDecimal, totalOf } from '../../collectors/decimal-sums.js';
import { isDecimal } from '../../values/decimals.js';
import type { Frames } from './frames.js';
import { slidingCounts, slidingSums } from './sliding.js';

type Sum = DecimalSum | undefined;

/** The sum or average of each frame, where some values are decimals. Like `slidingSums`, it splits a frame at a pivot. */
export function slidingDecimals(
  values: readonly unknown[],
  order: Int32Array,
  frames: Frames,
  step: 'sum' | 'average',
): unknown[] {
  const others = values.map((value) => (isDecimal(value) ? undefined : value));
  const numbers = slidingSums(others, order, frames, step);
  const counts = step === 'average' ? slidingCounts(values, order, frames) : undefined;
  const terms = Array.from(order, (index): Sum => {
    const value = values[index];
    return isDecimal(value) ? sumOfDecimal(value) : undefined;
  });

  const column = new Array<unknown>(frames.targets.length);
  const sumToPivot = new Array<Sum>(order.length);
  let pivot = 0;
  let reached = 0;
  let total: Sum;
  let result: unknown;
  for (let frame = 0; frame < column.length; frame++) {
    const start = frames.starts[frame] as number;
    const end = frames.ends[frame] as number;
    const index = frames.targets[frame] as number;
    if (start > pivot) {
      let sum: Sum;
      for (let at = reached - 1; at >= start; at--) {
        sum = addSums(terms[at], sum, step);
        sumToPivot[at] = sum;
      }
      reached = Math.max(reached, start);
      pivot = reached;
      total = undefined;
    }
    while (reached < end) total = addSums(total, terms[reached++], step);

    if (start !== frames.starts[frame - 1] || end !== frames.ends[frame - 1]) {
      const decimals = start < pivot ? addSums(sumToPivot[start], total, step) : total;
      const count = counts?.[index] ?? 1;
      result = count === 0 ? undefined : totalOf(numbers[index] as number, decimals, count, step);
    }
    column[index] = result;
  }
  return column;
}
