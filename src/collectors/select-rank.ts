/**
 * Rearranges the first `count` numbers so that the one at `rank` is where a sort would put it, with none greater before
 * it and none less after it. None may be `NaN`. It takes linear time, or that of a sort if the pivots keep being bad.
 */
export function selectRank(numbers: Float64Array, count: number, rank: number): void {
  let start = 0;
  let end = count;
  for (let rounds = 2 * (32 - Math.clz32(count)); end - start > 1; rounds--) {
    if (rounds === 0) {
      numbers.subarray(start, end).sort();
      return;
    }
    const pivot = pivotOf(numbers, start, end);
    const split = moveLessToFront(numbers, start, end, pivot);
    if (rank < split) {
      end = split;
    } else if (split > start) {
      start = split;
    } else {
      // The pivot is the least, so its equals are set aside. That keeps many ties linear.
      start = moveEqualToFront(numbers, start, end, pivot);
      if (rank < start) return;
    }
  }
}

/** The middle of the three numbers at the quarters, which suits input that is sorted, or rises and falls. */
function pivotOf(numbers: Float64Array, start: number, end: number): number {
  const quarter = (end - start) >>> 2;
  const a = numbers[start + quarter] as number;
  const b = numbers[start + ((end - start) >>> 1)] as number;
  const c = numbers[end - 1 - quarter] as number;
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

// These two swap every number and add the comparison, since a branch on it would be mispredicted half of the time.

function moveLessToFront(numbers: Float64Array, start: number, end: number, pivot: number): number {
  let split = start;
  for (let index = start; index < end; index++) {
    const value = numbers[index] as number;
    numbers[index] = numbers[split] as number;
    numbers[split] = value;
    split += +(value < pivot);
  }
  return split;
}

function moveEqualToFront(numbers: Float64Array, start: number, end: number, pivot: number): number {
  let split = start;
  for (let index = start; index < end; index++) {
    const value = numbers[index] as number;
    numbers[index] = numbers[split] as number;
    numbers[split] = value;
    split += +(value === pivot);
  }
  return split;
}
