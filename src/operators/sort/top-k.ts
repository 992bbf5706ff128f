import type { SortKey } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import { TupleOrder } from '../../expressions/order-keys.js';
import { Keeper } from './keeper.js';
import { sortedIndexes } from './sort-rows.js';

/** The spare room starts small, so that a cutoff is known early, and grows, so that adverse input sorts in bulk. */
const FIRST_SPARE_ROOM = 16;
const MAX_SPARE_ROOM = 512;

/**
 * Keeps the first `count` rows of a stable sort by consistent keys. It gathers candidates, and whenever it has about
 * twice as many as it needs it sorts them and drops the rest. The worst row left is then the one to beat.
 */
export class TopK extends Keeper {
  /** A row whose first key is a number strictly worse than this need not be offered. `NaN` while none is known. */
  threshold = Number.NaN;
  /** The keys of the row to beat, once there is one. */
  cutoff: readonly unknown[] | undefined = undefined;

  private readonly count: number;
  private readonly keys: readonly SortKey[];
  private readonly args: Args;
  private readonly step: string;
  private readonly order: TupleOrder;

  private candidates: unknown[] = [];
  private columns: unknown[][];
  private spareRoom = FIRST_SPARE_ROOM;

  constructor(count: number, keys: readonly SortKey[], args: Args, step: string) {
    super();
    this.count = count;
    this.keys = keys;
    this.args = args;
    this.step = step;
    this.order = new TupleOrder(keys, args, step);
    this.columns = keys.map(() => []);
  }

  protected consider(row: unknown, keyValues: readonly unknown[]): void {
    this.order.check(keyValues);
    if (this.cutoff !== undefined && this.order.compare(keyValues, this.cutoff) >= 0) return;

    const { columns, count } = this;
    for (let index = 0; index < columns.length; index++) (columns[index] as unknown[]).push(keyValues[index]);
    if (this.candidates.push(row) >= count + Math.max(count, this.spareRoom)) this.dropLosers();
  }

  protected best(): unknown[] {
    return this.pickBest(this.candidates, this.sortCandidates());
  }

  private dropLosers(): void {
    const order = this.sortCandidates();
    this.candidates = this.pickBest(this.candidates, order);
    this.columns = this.columns.map((column) => this.pickBest(column, order));
    this.spareRoom = Math.min(2 * this.spareRoom, MAX_SPARE_ROOM);

    this.cutoff = this.columns.map((column) => column[this.count - 1]);
    const [worst] = this.cutoff;
    this.threshold = typeof worst === 'number' && this.keys[0]?.comparator === undefined ? worst : Number.NaN;
  }

  private sortCandidates(): ArrayLike<number> {
    return sortedIndexes(this.columns, this.keys, this.args, this.step);
  }

  private pickBest(items: readonly unknown[], order: ArrayLike<number>): unknown[] {
    const best = new Array<unknown>(Math.min(this.count, order.length));
    for (let position = 0; position < best.length; position++) best[position] = items[order[position] as number];
    return best;
  }
}
