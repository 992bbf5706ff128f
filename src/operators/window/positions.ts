import type { Evaluator } from '../../expressions/evaluate.js';
import { isMissing } from '../../values/equality.js';
import { columnOf, type Layout } from './layout.js';

/** Each row's place in its partition, from 1. */
export function rowNumbers({ order, partitions }: Layout): Int32Array {
  const column = new Int32Array(order.length);
  for (const { start, end } of partitions) {
    for (let position = start; position < end; position++) column[order[position] as number] = position - start + 1;
  }
  return column;
}

/** Like a row number, but rows that tie share one. Dense ranks leave no gap after a tie. */
export function ranks(
  { order, partitions }: Layout,
  compareRows: (a: number, b: number) => number,
  dense: boolean,
): Int32Array {
  const column = new Int32Array(order.length);
  for (const { start, end } of partitions) {
    let rank = 1;
    for (let position = start; position < end; position++) {
      const row = order[position] as number;
      if (position > start && compareRows(order[position - 1] as number, row) !== 0) {
        rank = dense ? rank + 1 : position - start + 1;
      }
      column[row] = rank;
    }
  }
  return column;
}

/** For each row, a value of the row `distance` places later in its partition, or earlier if that is negative. */
export function neighbours({ rows, order, partitions }: Layout, of: Evaluator, distance: number): unknown[] {
  const receivers = new Int32Array(rows.length).fill(-1);
  for (const { start, end } of partitions) {
    const last = Math.min(end, end + distance);
    for (let giver = Math.max(start, start + distance); giver < last; giver++) {
      receivers[order[giver] as number] = order[giver - distance] as number;
    }
  }

  // Rows are read in input order, which is how they lie in memory.
  const column = new Array<unknown>(rows.length).fill(undefined);
  for (let index = 0; index < rows.length; index++) {
    const receiver = receivers[index] as number;
    if (receiver >= 0) column[receiver] = of(rows[index]);
  }
  return column;
}

/** Each row's bucket, from 1, when its partition is cut into `buckets` runs. The earlier ones take the rows left over. */
export function tiles({ order, partitions }: Layout, buckets: number): Int32Array {
  const column = new Int32Array(order.length);
  for (const { start, end } of partitions) {
    const size = Math.floor((end - start) / buckets);
    const longer = (end - start) % buckets;
    for (let bucket = 1, position = start; position < end; bucket++) {
      const stop = position + size + (bucket <= longer ? 1 : 0);
      while (position < stop) column[order[position++] as number] = bucket;
    }
  }
  return column;
}

/** Each row's value or, where that is missing, the nearest one before it (`direction` 1) or after it (-1). */
export function filled({ rows, order, partitions }: Layout, of: Evaluator, direction: 1 | -1): unknown[] {
  const column = columnOf(rows, of);
  for (const { start, end } of partitions) {
    let latest: unknown;
    let position = direction === 1 ? start : end - 1;
    for (; position >= start && position < end; position += direction) {
      const index = order[position] as number;
      const value = column[index];
      if (isMissing(value)) column[index] = latest;
      else latest = value;
    }
  }
  return column;
}
