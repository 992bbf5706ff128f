import type { Evaluator } from '../expressions/evaluate.js';
import { isMissing } from '../values/equality.js';
import { KeyNumbers } from '../values/key-numbers.js';
import { WordTable } from '../values/word-table.js';
import type { Accumulator, Finishing } from './accumulator.js';

const NO_ENTRY = -1;

/** The entries of the first values in the first groups are kept in a grid of up to 8 MB, which needs no hashing. */
const GRID_VALUES = 32;
const GRID_GROUPS = 2 ** 16;

/**
 * How often each group has seen each value. All groups share one, since a table for each would spread over far more
 * memory. An entry is the number of a pair of group and value, so a value that was seen sooner has a lower one.
 */
class Counts {
  readonly values: unknown[] = [];
  readonly times: number[] = [];
  /** For each entry, its group's entry before it. */
  readonly earlier: number[] = [];
  groups = 0;
  private readonly valueNumbers = new KeyNumbers();
  private readonly pairs = new WordTable(2);
  private readonly entryOfPair: number[] = [];
  /** Each cell is an entry plus 1, or 0. */
  private grid = new Int32Array(0);

  /** A new pair gets the next entry, which the caller then fills. */
  entryOf(group: number, value: unknown): number {
    const number = this.valueNumbers.add(value);
    if (number >= GRID_VALUES || group >= GRID_GROUPS) return this.hashedEntry(group, number);
    const cell = group * GRID_VALUES + number;
    if (cell >= this.grid.length) this.growGrid(group);
    if (this.grid[cell] === 0) this.grid[cell] = this.times.length + 1;
    return (this.grid[cell] as number) - 1;
  }

  private hashedEntry(group: number, number: number): number {
    const pair = this.pairs.addPair(group, number);
    if (pair === this.entryOfPair.length) this.entryOfPair.push(this.times.length);
    return this.entryOfPair[pair] as number;
  }

  private growGrid(group: number): void {
    const grid = new Int32Array(Math.min(2 * group + 1, GRID_GROUPS) * GRID_VALUES);
    grid.set(this.grid);
    this.grid = grid;
  }
}

interface Group {
  readonly counts: Counts;
  readonly id: number;
  /** Its newest entry, from which `Counts.earlier` leads to the others. */
  latest: number;
  /** The entry of its commonest value so far. */
  leader: number;
  leaderTimes: number;
}

/** The commonest value that is not missing, and the first seen of those. */
export function mode(of: Evaluator, finishing: Finishing): Accumulator<Group> {
  // A window drops each state as it moves on, and a shared table would keep them all.
  const shared = finishing === 'once' ? new Counts() : undefined;
  return {
    create() {
      const counts = shared ?? new Counts();
      return { counts, id: counts.groups++, latest: NO_ENTRY, leader: NO_ENTRY, leaderTimes: 0 };
    },
    add(group, row) {
      const value = of(row);
      if (!isMissing(value)) countIn(group, value, 1);
      return group;
    },
    finish: ({ counts, leader }) => (leader === NO_ENTRY ? undefined : counts.values[leader]),
    merge(group, later: [value: unknown, times: number][]) {
      for (const [value, times] of later) countIn(group, value, times);
      return group;
    },
    toPartial({ counts, latest }) {
      const seen: unknown[] = [];
      for (let entry = latest; entry !== NO_ENTRY; entry = counts.earlier[entry] as number) {
        seen.push([counts.values[entry], counts.times[entry]]);
      }
      return seen.reverse();
    },
  };
}

function countIn(group: Group, value: unknown, more: number): void {
  const { values, times, earlier } = group.counts;
  const entry = group.counts.entryOf(group.id, value);
  if (entry === times.length) {
    values.push(value);
    times.push(0);
    earlier.push(group.latest);
    group.latest = entry;
  }
  const total = (times[entry] as number) + more;
  times[entry] = total;
  if (total > group.leaderTimes || (total === group.leaderTimes && entry < group.leader)) {
    group.leader = entry;
    group.leaderTimes = total;
  }
}
