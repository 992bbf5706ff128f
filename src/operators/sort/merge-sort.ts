/**
 * The order of a sort by a comparator, consistent or not: split at the largest power of two, sort both sides, and merge
 * them. Which pairs are compared depends on nothing but the rows' positions and the earlier answers, so that
 * `MergingTopK` can find the first rows of this very order. It sorts `indexes` in place.
 */
export function mergeSort(indexes: Int32Array, compare: (a: number, b: number) => number): Int32Array {
  const earlier = new Int32Array(indexes.length);

  function sortSpan(start: number, end: number): void {
    if (end - start < 2) return;
    const middle = start + largestPowerOfTwoBelow(end - start);
    sortSpan(start, middle);
    sortSpan(middle, end);

    for (let position = start; position < middle; position++) earlier[position] = indexes[position] as number;
    let left = start;
    let right = middle;
    // Once the left side is used up, what remains of the right is already in its place.
    for (let place = start; left < middle; place++) {
      const takesRight = right < end && compare(indexes[right] as number, earlier[left] as number) < 0;
      indexes[place] = (takesRight ? indexes[right++] : earlier[left++]) as number;
    }
  }

  sortSpan(0, indexes.length);
  return indexes;
}

function largestPowerOfTwoBelow(size: number): number {
  return 1 << (31 - Math.clz32(size - 1));
}
