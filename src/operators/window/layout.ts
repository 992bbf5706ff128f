import { type Expr, type SortKey, WHOLE_ROW } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { type Evaluator, evaluator } from '../../expressions/evaluate.js';
import { keyReader } from '../../expressions/key-reader.js';
import { keyNumberer } from '../../values/key-numbers.js';
import { mergeSort } from '../sort/merge-sort.js';
import { checkKeys, rowComparer, sortedIndexes } from '../sort/sort-rows.js';

/** The rows of a window, lined up partition by partition, each in its order. A position is a place in that line. */
export interface Layout {
  readonly rows: readonly unknown[];
  /** The index in `rows` of the row at each position. */
  readonly order: Int32Array;
  readonly partitions: readonly Span[];
  /** For each order key, its value in each row, indexed like `rows`. */
  readonly keyColumns: readonly (readonly unknown[])[];
}

/** The positions from `start` up to, not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const BY_PARTITION: SortKey = { by: WHOLE_ROW };

/**
 * Partitions and sorts a window's rows, computing each key once for each row.
 * @example const { order, partitions } = layOut(node, rows, args);
 */
export function layOut(node: NodeOf<'window'>, rows: readonly unknown[], args: Args): Layout {
  const sizes: number[] = [];
  const partitionOf = partitionNumberer(node.partitionBy, args);
  const partitionColumn = new Array<number>(rows.length);
  for (let index = 0; index < rows.length; index++) {
    const partition = partitionOf(rows[index]);
    partitionColumn[index] = partition;
    if (partition === sizes.length) sizes.push(1);
    else (sizes[partition] as number)++;
  }

  const keyColumns = node.orderBy.map((key) => columnOf(rows, evaluator(key.by, args)));
  let end = 0;
  const partitions = sizes.map((size) => {
    end += size;
    return { start: end - size, end };
  });

  let sorted: ArrayLike<number>;
  if (sizes.length === 1 && keyColumns.length > 0) {
    sorted = sortedIndexes(keyColumns, node.orderBy, args, node.step);
  } else if (node.orderBy.every(({ comparator }) => comparator === undefined)) {
    sorted = sortedIndexes([partitionColumn, ...keyColumns], [BY_PARTITION, ...node.orderBy], args, node.step);
  } else {
    sorted = sortEachPartition(node, partitionColumn, partitions, keyColumns, args);
  }
  return { rows, order: sorted instanceof Int32Array ? sorted : new Int32Array(sorted), partitions, keyColumns };
}

/** In one sort of all rows, an inconsistent comparator would make a partition's order depend on the other partitions. */
function sortEachPartition(
  { orderBy, step }: NodeOf<'window'>,
  partitionColumn: readonly number[],
  partitions: readonly Span[],
  keyColumns: Layout['keyColumns'],
  args: Args,
): Int32Array {
  checkKeys(keyColumns, orderBy, step);
  const order = new Int32Array(sortedIndexes([partitionColumn], [BY_PARTITION], args, step));
  const compareRows = rowComparer(keyColumns, orderBy, args);
  for (const { start, end } of partitions) mergeSort(order.subarray(start, end), compareRows);
  return order;
}

/**
 * A value of each row, indexed like the rows.
 * @example columnOf(rows, evaluator(spec.of, args))
 */
export function columnOf(rows: readonly unknown[], of: Evaluator): unknown[] {
  const column = new Array<unknown>(rows.length);
  for (let index = 0; index < rows.length; index++) column[index] = of(rows[index]);
  return column;
}

/** Numbers the partitions from 0 as they are first seen. */
function partitionNumberer(keys: readonly Expr[], args: Args): (row: unknown) => number {
  if (keys.length === 0) return () => 0;
  const keysOf = keyReader(keys, args);
  const numberOf = keyNumberer(keys.length);
  return (row) => numberOf(keysOf(row));
}
