import { type Args, argument } from '../../../planner/expr/param.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { showValue } from '../../../planner/show-value.js';
import { QuernError } from '../../errors.js';
import { isDate } from '../../values/kinds.js';
import { isUnordered } from '../../values/order.js';
import { MOMENT, ValueKey } from '../../values/value-key.js';
import { comparedAs } from '../../values/value-objects.js';
import type { Layout } from './layout.js';

/**
 * The spans of positions that collectors see. One may be empty. Neither end ever moves back from a frame to the next, not
 * even from one partition to the next, so what computes over frames need not know of partitions.
 */
export interface Frames {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Where each frame's result goes in a column. */
  readonly targets: Int32Array;
}

/** Finds the frame of every row. */
export function findFrames(node: NodeOf<'window'>, layout: Layout, args: Args): Frames {
  const { frame } = node;
  if (frame === undefined) return rowFrames(layout, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY);
  const before = argument<number>(frame.before, args);
  const after = argument<number>(frame.after, args);
  if (frame.unit === 'rows') return rowFrames(layout, before, after);
  return rangeFrames(layout, measureRows(node, layout), before, after);
}

function emptyFrames({ order }: Layout): Frames {
  return { starts: new Int32Array(order.length), ends: new Int32Array(order.length), targets: order };
}

function within(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

function rowFrames(layout: Layout, before: number, after: number): Frames {
  const frames = emptyFrames(layout);
  const { starts, ends } = frames;
  const behind = within(before, -starts.length, starts.length) | 0;
  const ahead = within(after, -starts.length, starts.length) | 0;
  for (const { start, end } of layout.partitions) {
    for (let position = start; position < end; position++) {
      starts[position] = within(position - behind, start, end);
      ends[position] = within(position + ahead + 1, start, end);
    }
  }
  return frames;
}

function rangeFrames(layout: Layout, measures: Float64Array, before: number, after: number): Frames {
  const frames = emptyFrames(layout);
  const { starts, ends } = frames;
  for (const { start, end } of layout.partitions) {
    let from = start;
    let to = start;
    for (let position = start; position < end; position++) {
      const measure = measures[position] as number;
      // An endless distance reaches every key, even from an infinite one, where arithmetic would give NaN.
      const low = before === Number.POSITIVE_INFINITY ? -before : measure - before;
      const high = after === Number.POSITIVE_INFINITY ? after : measure + after;
      if (Number.isNaN(measure)) {
        while (!Number.isNaN(measures[from])) from++;
        to = Math.max(to, from);
        while (to < end && Number.isNaN(measures[to])) to++;
      } else {
        while (from < position && Number.isNaN(measures[from])) from++;
        while (from < end && (measures[from] as number) < low) from++;
        while (to < end && (measures[to] as number) <= high) to++;
      }
      starts[position] = from;
      ends[position] = to;
    }
  }
  return frames;
}

/** The order key at each position as a number that never falls within a partition, or `NaN` if it is unordered. */
function measureRows({ orderBy, step }: NodeOf<'window'>, { order, partitions, keyColumns }: Layout): Float64Array {
  const [key] = orderBy;
  const [column] = keyColumns;
  if (key === undefined || column === undefined || orderBy.length > 1 || key.comparator !== undefined) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `${step}: a range frame measures exactly one order key, without a comparator. Give one, or use a rows frame.`,
    );
  }

  const direction = key.descending ? -1 : 1;
  const measures = new Float64Array(order.length).fill(Number.NaN);
  for (const { start, end } of partitions) {
    let previous: unknown;
    for (let position = start; position < end; position++) {
      const value = column[order[position] as number];
      if (isUnordered(value)) continue;
      measures[position] = direction * (typeof value === 'number' ? value : timeOf(value, step));

      if (previous !== undefined && typeof previous !== typeof value) {
        throw notMeasurable(step, `the distance from ${showValue(previous)} to ${showValue(value)}`);
      }
      previous = value;
    }
  }
  return measures;
}

function timeOf(value: unknown, step: string): number {
  const key = comparedAs(value);
  if (isDate(key)) return key.getTime();
  if (!(key instanceof ValueKey) || key.family !== MOMENT) throw notMeasurable(step, showValue(value));
  const [time, nanoseconds] = key.key as [number, number];
  return time + nanoseconds / 1e6;
}

function notMeasurable(step: string, what: string): QuernError {
  return new QuernError(
    'NOT_A_NUMBER',
    `${step}: a range frame cannot measure ${what}. Order by a key that is all numbers or all dates, or use a rows frame.`,
  );
}
