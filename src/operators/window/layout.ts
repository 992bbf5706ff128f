import { type Expr, type SortKey, WHOLE_ROW } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { type Evaluator, evaluator } from '../../expressions/evaluate.js';
import { keyReader } from '../../expressions/key-reader.js';
import { keyNumberer } from '../../values/key-numbers.js';
import { isDate } from '../../values/kinds.js';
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

/** Partitions and sorts a window's rows, computing each key once for each row. */
export function layOut(node: NodeOf<'window'>, rows: readonly unknown[], args: Args): Layout {
  const { partitionColumn, sizes } = numberPartitions(rows, node.partitionBy, args);
  const keyColumns = node.orderBy.map((key) => columnOf(rows, evaluator(key.by, args)));
  let end = 0;
  const partitions = sizes.map((size) => {
    end += size;
    return { start: end - size, end };
  });

  let sorted: ArrayLike<number>;
  if (comesInOrder(node.orderBy, keyColumns, partitionColumn, sizes.length)) {
    sorted = byPartition(partitionColumn, partitions);
  } else if (sizes.length === 1) {
    sorted = sortedIndexes(keyColumns, node.orderBy, args, node.step);
  } else if (node.orderBy.every(({ comparator }) => comparator === undefined)) {
    const columns = [asArray(partitionColumn), ...keyColumns];
    sorted = sortedIndexes(columns, [BY_PARTITION, ...node.orderBy], args, node.step);
  } else {
    sorted = sortEachPartition(node, partitionColumn, partitions, keyColumns, args);
  }
  return { rows, order: sorted instanceof Int32Array ? sorted : new Int32Array(sorted), partitions, keyColumns };
}

/** Whether each partition is known to be in order already, as a log is. It looks only at one key of numbers or dates. */
function comesInOrder(
  keys: readonly SortKey[],
  [column]: Layout['keyColumns'],
  partitionColumn: Int32Array,
  partitions: number,
): boolean {
  const [key] = keys;
  if (key === undefined || column === undefined) return true;
  if (keys.length > 1 || key.comparator !== undefined) return false;

  const direction = key.descending ? -1 : 1;
  const holdsDates = column[0] instanceof Date;
  const latest = new Float64Array(partitions).fill(Number.NEGATIVE_INFINITY);
  for (let index = 0; index < column.length; index++) {
    const value = column[index];
    if (holdsDates ? !isDate(value) : typeof value !== 'number') return false;
    const measure = direction * (holdsDates ? (value as Date).getTime() : (value as number));
    const partition = partitionColumn[index] as number;
    if (!(measure >= (latest[partition] as number))) return false;
    latest[partition] = measure;
  }
  return true;
}

/** The indexes of the rows, partition by partition and otherwise as they came. */
function byPartition(partitionColumn: Int32Array, partitions: readonly Span[]): Int32Array {
  const order = new Int32Array(partitionColumn.length);
  const nextPositions = new Int32Array(partitions.map(({ start }) => start));
  for (let index = 0; index < order.length; index++) {
    order[(nextPositions[partitionColumn[index] as number] as number)++] = index;
  }
  return order;
}

/** Many times as fast as `Array.from`. */
function asArray(numbers: Int32Array): number[] {
  const array = new Array<number>(numbers.length);
  for (let index = 0; index < array.length; index++) array[index] = numbers[index] as number;
  return array;
}

/** In one sort of all rows, an inconsistent comparator would make a partition's order depend on the other partitions. */
function sortEachPartition(
  { orderBy, step }: NodeOf<'window'>,
  partitionColumn: Int32Array,
  partitions: readonly Span[],
  keyColumns: Layout['keyColumns'],
  args: Args,
): Int32Array {
  checkKeys(keyColumns, orderBy, step);
  const order = byPartition(partitionColumn, partitions);
  const compareRows = rowComparer(keyColumns, orderBy, args);
  for (const { start, end } of partitions) mergeSort(order.subarray(start, end), compareRows);
  return order;
}

/** A value of each row, indexed like the rows. */
export function columnOf(rows: readonly unknown[], of: Evaluator): unknown[] {
  const column = new Array<unknown>(rows.length);
  for (let index = 0; index < rows.length; index++) column[index] = of(rows[index]);
  return column;
}

/** Numbers the partitions from 0 as they are first seen. */
function numberPartitions(
  rows: readonly unknown[],
  keys: readonly Expr[],
  args: Args,
): { partitionColumn: Int32Array; sizes: number[] } {
  const partitionColumn = new Int32Array(rows.length);
  if (keys.length === 0) return { partitionColumn, sizes: rows.length === 0 ? [] : [rows.length] };

  const sizes: number[] = [];
  const keysOf = keyReader(keys, args);
  const numberOf = keyNumberer(keys.length);
  for (let index = 0; index < rows.length; index++) {
    const partition = numberOf(keysOf(rows[index]));
    partitionColumn[index] = partition;
    if (partition === sizes.length) sizes.push(1);
    else (sizes[partition] as number)++;
  }
  return { partitionColumn, sizes };
}
