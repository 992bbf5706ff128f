import { isConsistent } from '../../planner/expr/comparators.js';
import type { SortKey } from '../../planner/expr/expr.js';
import type { Args } from '../../planner/expr/param.js';
import { type KeyReader, sortKeyReader } from '../expressions/key-reader.js';
import { TupleOrder } from '../expressions/order-keys.js';
import type { Accumulator } from './accumulator.js';

/** Up to this many rows are kept in order. More would make each insertion move too many. */
const MAX_KEPT_IN_ORDER = 256;

interface Entry {
  readonly row: unknown;
  readonly keys: readonly unknown[];
}

/** The state of one group. It is plain and small, unlike a `TopK`, since there may be very many. */
export interface Leaders {
  readonly entries: Entry[];
  /** The keys of the row to beat, once there is one. */
  cutoff: readonly unknown[] | undefined;
  /** The first of those keys if it is a number, and otherwise `NaN`. */
  threshold: number;
}

/** Chooses the first `count` rows of a stable sort by consistent keys. */
export class Ranking {
  private readonly order: TupleOrder;

  constructor(
    private readonly count: number,
    keys: readonly SortKey[],
    args: Args,
  ) {
    this.order = new TupleOrder(keys, args, 'top');
  }

  start(): Leaders {
    return { entries: [], cutoff: undefined, threshold: Number.NaN };
  }

  /** The caller may reuse `keys`. */
  offer(leaders: Leaders, row: unknown, keys: readonly unknown[]): void {
    const { order, count } = this;
    const { entries, cutoff } = leaders;
    order.check(keys);
    if (count === 0 || (cutoff !== undefined && order.compare(keys, cutoff) >= 0)) return;

    const entry = { row, keys: keys.slice() };
    if (count <= MAX_KEPT_IN_ORDER) this.insert(entries, entry);
    else if (entries.push(entry) >= 2 * count) this.dropLosers(entries);
    else return;

    if (entries.length < count) return;
    leaders.cutoff = (entries[count - 1] as Entry).keys;
    const worst = leaders.cutoff[0];
    leaders.threshold = typeof worst === 'number' ? worst : Number.NaN;
  }

  best({ entries }: Leaders): Entry[] {
    if (this.count > MAX_KEPT_IN_ORDER) this.dropLosers(entries);
    return entries;
  }

  rows(leaders: Leaders): unknown[] {
    return this.best(leaders).map(({ row }) => row);
  }

  /** If there are `count` entries already, the last is overwritten. `offer` has checked that the new one beats it. */
  private insert(entries: Entry[], entry: Entry): void {
    const last = Math.min(entries.length, this.count - 1);
    let low = 0;
    let high = last;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.order.compare(entry.keys, (entries[middle] as Entry).keys) < 0) high = middle;
      else low = middle + 1;
    }
    for (let place = last; place > low; place--) entries[place] = entries[place - 1] as Entry;
    entries[low] = entry;
  }

  private dropLosers(entries: Entry[]): void {
    entries.sort((a, b) => this.order.compare(a.keys, b.keys));
    entries.length = Math.min(entries.length, this.count);
  }
}

/** What holds the first rows where a comparator may be inconsistent, so that no cutoff can be trusted. */
interface Keeper {
  offer(row: unknown, keys: readonly unknown[]): void;
  rows(): unknown[];
}

type KeeperClass = new (count: number, keys: readonly SortKey[], args: Args, step: string) => Keeper;

/** The first `count` rows in the order of the keys, as a sort and a limit would give them. */
export function top(count: number, keys: readonly SortKey[], args: Args, Merging: KeeperClass): Accumulator {
  const keysOf = sortKeyReader(keys, args);
  if (isConsistent(keys) || count === 0) return byRanking(new Ranking(count, keys, args), keysOf);
  return byMerging(() => new Merging(count, keys, args, 'top'), keysOf);
}

function byRanking(ranking: Ranking, keysOf: KeyReader): Accumulator<Leaders> {
  return {
    create: () => ranking.start(),
    add(leaders, row) {
      ranking.offer(leaders, row, keysOf(row));
      return leaders;
    },
    finish: (leaders) => ranking.rows(leaders),
    merge(leaders, later: Entry[]) {
      for (const { row, keys } of later) ranking.offer(leaders, row, keys);
      return leaders;
    },
    toPartial: (leaders) => ranking.best(leaders),
  };
}

function byMerging(create: () => Keeper, keysOf: KeyReader): Accumulator<Keeper> {
  return {
    create,
    add(keeper, row) {
      keeper.offer(row, keysOf(row));
      return keeper;
    },
    finish: (keeper) => keeper.rows(),
  };
}
