import { displaces } from '../../collectors/extremes.js';
import { takesNumber } from '../../collectors/numbers.js';
import { isMissing } from '../../values/equality.js';
import { checkOrderable } from '../../values/order.js';
import type { Frames } from './frames.js';

// Each function here takes values indexed like the rows, gives a result for each frame, and costs O(n) whatever the
// width of the frames.

/** A frame of up to this many rows is added afresh, so that its sum is exactly the one from left to right. */
export const NARROW = 32;

/** How many rows each frame holds. */
export function frameSizes({ starts, ends, targets }: Frames): Int32Array {
  const column = new Int32Array(targets.length);
  for (let frame = 0; frame < targets.length; frame++) {
    column[targets[frame] as number] = (ends[frame] as number) - (starts[frame] as number);
  }
  return column;
}

/** How many values of each frame are not missing. */
export function slidingCounts(values: readonly unknown[], order: Int32Array, frames: Frames): Int32Array {
  if (!values.some(isMissing)) return frameSizes(frames);
  const { starts, ends, targets } = frames;
  const countBefore = new Int32Array(order.length + 1);
  for (let position = 0, count = 0; position < order.length; position++) {
    if (!isMissing(values[order[position] as number])) count++;
    countBefore[position + 1] = count;
  }

  const column = new Int32Array(targets.length);
  for (let frame = 0; frame < targets.length; frame++) {
    column[targets[frame] as number] =
      (countBefore[ends[frame] as number] as number) - (countBefore[starts[frame] as number] as number);
  }
  return column;
}

/**
 * The sum of each frame. It never subtracts, so a value that has left the frame leaves no rounding error or `NaN`.
 *
 * A frame is split at a pivot. What lies after it is a running total. For what lies before it, the sum from every
 * position up to the pivot was worked out when the pivot was set. Once a frame starts past the pivot, that moves on.
 */
export function slidingSums(values: readonly unknown[], order: Int32Array, frames: Frames, step: string): Float64Array {
  const { starts, ends, targets } = frames;
  const terms = termsInOrder(values, order, step);
  const narrow = addsExactly(terms) ? 0 : NARROW;
  const column = new Float64Array(targets.length);
  const sumToPivot = new Float64Array(order.length);
  let pivot = 0;
  let reached = 0;
  let total = 0;

  for (let frame = 0; frame < targets.length; frame++) {
    const start = starts[frame] as number;
    const end = ends[frame] as number;
    if (start !== pivot && (start >= reached || end - start <= narrow)) {
      pivot = start;
      reached = start;
      total = 0;
    } else if (start > pivot) {
      for (let index = reached - 1, sum = 0; index >= start; index--) {
        sum += terms[index] as number;
        sumToPivot[index] = sum;
      }
      pivot = reached;
      total = 0;
    }
    while (reached < end) total += terms[reached++] as number;
    column[targets[frame] as number] = start < pivot ? (sumToPivot[start] as number) + total : total;
  }
  return column;
}

function termsInOrder(values: readonly unknown[], order: Int32Array, step: string): Float64Array {
  const terms = new Float64Array(order.length);
  for (let position = 0; position < order.length; position++) {
    const value = values[order[position] as number];
    if (takesNumber(value, step)) terms[position] = value;
  }
  return terms;
}

/** Whether no sum of these terms is ever rounded, so that the order of adding cannot show. */
function addsExactly(terms: Float64Array): boolean {
  let magnitude = 0;
  for (let index = 0; index < terms.length; index++) {
    const term = terms[index] as number;
    if (Math.floor(term) !== term) return false;
    magnitude += Math.abs(term);
  }
  return magnitude <= Number.MAX_SAFE_INTEGER;
}

/** The average of each frame, or `undefined` where all its values are missing. */
export function slidingAverages(values: readonly unknown[], order: Int32Array, frames: Frames): ArrayLike<unknown> {
  const averages = slidingSums(values, order, frames, 'average');
  const counts = slidingCounts(values, order, frames);
  for (let index = 0; index < averages.length; index++) (averages[index] as number) /= counts[index] as number;
  if (!counts.includes(0)) return averages;
  const column = new Array<unknown>(averages.length);
  for (let index = 0; index < column.length; index++) column[index] = counts[index] === 0 ? undefined : averages[index];
  return column;
}

/**
 * The least or greatest value of each frame. A queue holds the positions that no later value has displaced, so its
 * head is the best of the frame.
 */
export function slidingExtremes(
  values: readonly unknown[],
  order: Int32Array,
  { starts, ends, targets }: Frames,
  goal: 'min' | 'max',
): unknown[] {
  const valueAt = (position: number) => values[order[position] as number];
  const column = new Array<unknown>(targets.length);
  const queue = new Int32Array(order.length);
  let head = 0;
  let tail = 0;
  let reached = 0;

  for (let frame = 0; frame < targets.length; frame++) {
    while (head < tail && (queue[head] as number) < (starts[frame] as number)) head++;
    for (; reached < (ends[frame] as number); reached++) {
      const value = valueAt(reached);
      if (isMissing(value)) continue;
      checkOrderable(value, goal);
      while (head < tail && displaces(goal, valueAt(queue[tail - 1] as number), value)) tail--;
      queue[tail++] = reached;
    }
    column[targets[frame] as number] = head < tail ? valueAt(queue[head] as number) : undefined;
  }
  return column;
}
