import { WHOLE_ROW } from '../../../planner/expr/expr.js';
import { sortedIndexes } from '../sort/sort-rows.js';

/** The right rows in the order of their groups, and within each in that of their points. Ties are in input order. */
export interface Sorted {
  /** The index of the row at each position. */
  readonly order: Int32Array;
  /** Group `g` has the positions from `starts[g]` up to `starts[g + 1]`. */
  readonly starts: Int32Array;
  /** The point at each position, where that is a number. */
  readonly numbers: Float64Array;
}

const ASCENDING = [{ by: WHOLE_ROW }];

/** Each group is sorted by itself, so that it stays in the processor's caches. */
export function sortPoints(groups: readonly number[], groupCount: number, points: readonly unknown[]): Sorted {
  const starts = new Int32Array(groupCount + 1);
  for (const group of groups) (starts[group + 1] as number)++;
  for (let group = 0; group < groupCount; group++) (starts[group + 1] as number) += starts[group] as number;

  const order = new Int32Array(groups.length);
  const numbers = new Float64Array(groups.length);
  const ends = starts.slice();
  for (let index = 0; index < groups.length; index++) {
    const position = (ends[groups[index] as number] as number)++;
    const point = points[index];
    order[position] = index;
    numbers[position] = typeof point === 'number' ? point : Number.NaN;
  }

  for (let group = 0; group < groupCount; group++) {
    const [start, end] = [starts[group] as number, starts[group + 1] as number];
    if (isAscending(numbers, start, end)) continue;
    const indexes: number[] = [];
    const column: unknown[] = [];
    for (let position = start; position < end; position++) {
      const number = numbers[position] as number;
      indexes.push(order[position] as number);
      column.push(Number.isNaN(number) ? points[order[position] as number] : number);
    }
    const places = sortedIndexes([column], ASCENDING, [], 'asOfJoin');
    for (let position = start; position < end; position++) {
      const place = places[position - start] as number;
      const point = column[place];
      order[position] = indexes[place] as number;
      numbers[position] = typeof point === 'number' ? point : Number.NaN;
    }
  }
  return { order, starts, numbers };
}

function isAscending(numbers: Float64Array, start: number, end: number): boolean {
  for (let position = start + 1; position < end; position++) {
    if (!((numbers[position - 1] as number) <= (numbers[position] as number))) return false;
  }
  return true;
}
