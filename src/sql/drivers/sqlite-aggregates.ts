// The aggregate functions that the SQLite driver registers.

import type { Accumulator } from '../../collectors/accumulator.js';
import { correlation, spread } from '../../collectors/variance.js';
import type { SqliteCell, SqliteResult } from './sqlite-cells.js';
import { double, whole } from './sqlite-cells.js';

export interface Aggregate<State> {
  start(): State;
  step(state: State, cell: SqliteCell | null, ...others: (SqliteCell | null)[]): State;
  /** Takes the oldest row out of a moving frame. */
  inverse(state: State, ...cells: (SqliteCell | null)[]): State;
  result(state: State): SqliteResult;
}

interface Held {
  readonly values: number[];
  /** The aggregate's second argument, which is the same for each row. */
  setting: number;
}

/** It holds the values, since subtracting one that leaves a frame would let a NaN or a huge number spoil later rows. */
function holding(result: (values: readonly number[], setting: number) => number | undefined): Aggregate<Held> {
  return {
    start: () => ({ values: [], setting: 0 }),
    step(state, cell, setting) {
      if (cell !== null) state.values.push(Number(cell));
      state.setting = Number(setting);
      return state;
    },
    inverse(state, cell) {
      if (cell !== null) state.values.shift();
      return state;
    },
    result({ values, setting }) {
      const value = values.length === 0 ? undefined : result(values, setting);
      return value === undefined ? null : double(value);
    },
  };
}

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function collected<State>(accumulator: Accumulator<State>, items: readonly unknown[]): number | undefined {
  const state = items.reduce<State>((sofar, item) => accumulator.add(sofar, item), accumulator.create());
  return accumulator.finish(state) as number | undefined;
}

function spreading(name: 'variance' | 'stdDev'): Aggregate<Held> {
  const accumulator = spread(name, (value) => value);
  return holding((values) => collected(accumulator, values));
}

type Pair = readonly [x: number, y: number];

function correlating(): Aggregate<Pair[]> {
  const accumulator = correlation(
    (pair) => (pair as Pair)[0],
    (pair) => (pair as Pair)[1],
  );
  return {
    start: () => [],
    step(pairs, x, y) {
      if (x !== null && y !== null) pairs.push([Number(x), Number(y)]);
      return pairs;
    },
    inverse(pairs, x, y) {
      if (x !== null && y !== null) pairs.shift();
      return pairs;
    },
    result(pairs) {
      const value = collected(accumulator, pairs);
      return value === undefined ? null : double(value);
    },
  };
}

function quantile(values: readonly number[], fraction: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = fraction * (sorted.length - 1);
  const [low, high] = [sorted[Math.floor(position)] as number, sorted[Math.ceil(position)] as number];
  return low === high ? low : low + (high - low) * (position % 1);
}

/** Of doubles or of bigints. Only bigints leave a frame here, and subtracting those is exact. */
const SUM: Aggregate<{ count: number; doubles: number; bigints: bigint | undefined }> = {
  start: () => ({ count: 0, doubles: 0, bigints: undefined }),
  step(state, cell) {
    if (cell === null) return state;
    if (typeof cell === 'bigint') state.bigints = (state.bigints ?? 0n) + cell;
    else state.doubles += Number(cell);
    state.count++;
    return state;
  },
  inverse(state, cell) {
    if (typeof cell !== 'bigint') return state;
    return { ...state, count: state.count - 1, bigints: (state.bigints ?? 0n) - cell };
  },
  result({ count, doubles, bigints }) {
    if (count === 0) return null;
    return bigints !== undefined && doubles === 0 ? whole(bigints) : double(doubles + Number(bigints ?? 0));
  },
};

/** It is never used over a frame, so no row leaves. */
const FIRST: Aggregate<{ cell?: SqliteCell | null }> = {
  start: () => ({}),
  step: (state, cell) => ('cell' in state ? state : { cell }),
  inverse: (state) => state,
  result: ({ cell = null }) => cell as SqliteResult,
};

export function aggregateFunctions(): Record<string, Aggregate<object>> {
  return {
    sum: SUM,
    first: FIRST,
    frame_sum: holding(total),
    stddev: spreading('stdDev'),
    variance: spreading('variance'),
    correlation: correlating(),
    quantile: holding(quantile),
  };
}
