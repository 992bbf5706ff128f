import type { ColumnIndex, Stretch } from '../../columns/column-index.js';

/** Sorting one position costs about as much as scanning a bitmap of this many rows. */
const ROWS_PER_SORTED = 1000;

/** The positions of the rows in some stretches of an index, ascending. The result must not be changed. */
export function positionsIn({ positions }: ColumnIndex, stretches: readonly Stretch[]): Int32Array {
  const [only] = stretches;
  if (only !== undefined && stretches.length === 1) {
    const found = positions.subarray(only.start, only.end);
    if (isAscending(found)) return found;
  }
  const all = new Int32Array(stretches.reduce((count, { start, end }) => count + end - start, 0));
  let filled = 0;
  for (const { start, end } of stretches) {
    for (let rank = start; rank < end; rank++) all[filled++] = positions[rank] as number;
  }
  return inInputOrder(all, positions.length);
}

function isAscending(positions: Int32Array): boolean {
  for (let at = 1; at < positions.length; at++) {
    if ((positions[at] as number) < (positions[at - 1] as number)) return false;
  }
  return true;
}

/** Sorts distinct positions in a table of `rows` rows, in place. */
export function inInputOrder(positions: Int32Array, rows: number): Int32Array {
  if (positions.length * ROWS_PER_SORTED < rows) return positions.sort();
  // Many positions are sorted sooner by setting a bit for each, and reading the set bits back from the lowest.
  const words = new Int32Array(Math.ceil(rows / 32));
  for (let at = 0; at < positions.length; at++) {
    const position = positions[at] as number;
    (words[position >>> 5] as number) |= 1 << position;
  }
  let filled = 0;
  for (let word = 0; word < words.length; word++) {
    for (let bits = words[word] as number; bits !== 0; bits &= bits - 1) {
      positions[filled++] = word * 32 + 31 - Math.clz32(bits & -bits);
    }
  }
  return positions;
}
