import { type SortKey, WHOLE_ROW } from '../../planner/expr/expr.js';
import { type Args, argument } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { keyReader, sortKeyReader } from '../expressions/key-reader.js';
import { TupleOrder } from '../expressions/order-keys.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { needsView } from '../values/fields.js';
import { keyNumberer } from '../values/key-numbers.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';
import { BestNumbers } from './sort/best-numbers.js';
import { rowComparer, sortedIndexes } from './sort/sort-rows.js';

type Keys = readonly unknown[];

const NO_KEYS: Keys = [];
const BY_PARTITION: SortKey = { by: WHOLE_ROW };

/** The spare room starts small, so that cutoffs are known early, and grows, so that adverse input sorts in bulk. */
const MAX_SPARE_ROOM = 2048;

/** Up to this count, each number moves its partition's threshold at once, so that losers are found without a sort. */
const MAX_TRACKED = 10;

/** The part of a source's rows after which it is clear whether partitions are too small to have any losers. */
const TRIAL_SHARE = 1 / 8;
const MIN_TRIAL_ROWS = 1024;
/** They are too small if at least this part of those rows each began a partition. */
const LONE_SHARE = 0.95;

/**
 * Keeps the first rows of each partition, in input order. It gathers candidates, and whenever about half of them are
 * too many it drops the losers: by the thresholds, or else by a sort, whose worst row left is then the one to beat.
 *
 * It raises no error for a key. It keeps that row and all later ones, so that the window after it raises the
 * error, at the time that it would as written. It also keeps all later rows once nearly each has a partition of its own,
 * since the window would then only repeat its work.
 */
export class PartitionTops {
  /** By partition: a row whose first key is a number worse than this is beaten. `NaN` while none is known. */
  readonly thresholds: number[] = [];
  /** By partition: the keys of the row to beat, and the number of candidates. */
  private readonly cutoffs: (Keys | undefined)[] = [];
  private readonly sizes: number[] = [];

  // By candidate.
  private readonly candidates: unknown[] = [];
  private readonly partitions: number[] = [];
  private readonly columns: unknown[][];

  private readonly count: number;
  private readonly trialRows: number;
  private readonly isDescending: boolean;
  private readonly order: TupleOrder;
  private readonly bestNumbers: BestNumbers | undefined;
  /** How many candidates have been added to a full partition since losers were last dropped. */
  private excess = 0;
  private spareRoom = 1;
  private keepsAll = false;
  private arrivals = 0;

  constructor(
    private readonly node: NodeOf<'topOfEach'>,
    private readonly args: Args,
  ) {
    this.count = argument(node.count, args);
    const sourceSize = node.sourceSize ? argument<number>(node.sourceSize, args) : Infinity;
    this.trialRows = Math.max(MIN_TRIAL_ROWS, Math.floor(TRIAL_SHARE * sourceSize));
    this.order = new TupleOrder(node.keys, args, node.step);
    this.columns = node.keys.map(() => []);
    this.isDescending = node.keys[0]?.descending === true;
    this.bestNumbers = this.count <= MAX_TRACKED ? new BestNumbers(this.count, this.isDescending) : undefined;
  }

  /** Call this for each row. If it is false, add the row without looking at it. */
  judgesNext(): boolean {
    if (this.arrivals++ === this.trialRows) this.keepsAll ||= this.thresholds.length >= LONE_SHARE * this.trialRows;
    return !this.keepsAll;
  }

  addPartition(): void {
    this.thresholds.push(Number.NaN);
    this.cutoffs.push(undefined);
    this.sizes.push(0);
  }

  /** Whether a row with these keys must be added. If this throws, call `fail`. */
  admits(partition: number, keys: Keys): boolean {
    this.order.check(keys);
    if (this.isBeaten(partition, keys[0])) return false;
    const cutoff = this.cutoffs[partition];
    if (cutoff === undefined) return true;
    const order = this.order.compare(keys, cutoff);
    return order < 0 || (order === 0 && this.node.keepsTies === true);
  }

  fail(): void {
    this.keepsAll = true;
  }

  /** Adds a row that was admitted, has failed or was not judged. The caller may reuse `keys`. */
  add(row: unknown, partition: number, keys: Keys): void {
    const { columns } = this;
    const size = this.candidates.push(row);
    if (this.keepsAll) return;
    this.partitions.push(partition);
    for (let key = 0; key < columns.length; key++) (columns[key] as unknown[]).push(keys[key]);
    const first = keys[0];
    if (typeof first === 'number' && this.bestNumbers) {
      this.thresholds[partition] = this.bestNumbers.add(partition, first);
    }

    if (++(this.sizes[partition] as number) <= this.count) return;
    if (++this.excess >= this.spareRoom && 2 * this.excess >= size) this.dropLosers();
  }

  /** The winners, and a few losers if dropping those would cost more than it saves. */
  rows(): unknown[] {
    if (!this.keepsAll && 4 * this.excess > this.candidates.length) this.dropLosers();
    return this.candidates;
  }

  private isBeaten(partition: number, firstKey: unknown): boolean {
    if (typeof firstKey !== 'number') return false;
    const threshold = this.thresholds[partition] as number;
    return this.isDescending ? firstKey < threshold : firstKey > threshold;
  }

  private dropLosers(): void {
    const before = this.candidates.length;
    this.drop(this.losersByThreshold());
    try {
      if (2 * (before - this.candidates.length) < this.excess) this.drop(this.losersBySort());
    } catch {
      this.fail();
    }
    this.excess = 0;
    this.spareRoom = Math.min(2 * this.spareRoom, MAX_SPARE_ROOM);
  }

  private drop(isLoser: Uint8Array): void {
    const { candidates, partitions, columns, sizes } = this;
    let kept = 0;
    for (let at = 0; at < isLoser.length; at++) {
      const partition = partitions[at] as number;
      if (isLoser[at] === 1) {
        (sizes[partition] as number)--;
        continue;
      }
      candidates[kept] = candidates[at];
      partitions[kept] = partition;
      for (const column of columns) column[kept] = column[at];
      kept++;
    }
    for (const list of [candidates, partitions, ...columns]) list.length = kept;
  }

  private losersByThreshold(): Uint8Array {
    const { partitions } = this;
    const [firsts = []] = this.columns;
    const isLoser = new Uint8Array(partitions.length);
    for (let at = 0; at < firsts.length; at++) if (this.isBeaten(partitions[at] as number, firsts[at])) isLoser[at] = 1;
    return isLoser;
  }

  private losersBySort(): Uint8Array {
    const { node, args, count, sizes } = this;
    const contested: number[] = [];
    for (let at = 0; at < this.partitions.length; at++) {
      if ((sizes[this.partitions[at] as number] as number) > count) contested.push(at);
    }
    const partitions = picked(this.partitions, contested);
    const columns = this.columns.map((column) => picked(column, contested));
    const order = sortedIndexes([partitions, ...columns], [BY_PARTITION, ...node.keys], args, node.step);
    const compareRows = rowComparer(columns, node.keys, args);

    const isLoser = new Uint8Array(this.candidates.length);
    for (let start = 0; start < order.length; ) {
      const partition = partitions[order[start] as number] as number;
      const end = start + (sizes[partition] as number);
      const worst = order[start + count - 1] as number;
      let kept = start + count;
      while (node.keepsTies && kept < end && compareRows(order[kept] as number, worst) === 0) kept++;
      for (let at = kept; at < end; at++) isLoser[contested[order[at] as number] as number] = 1;

      const cutoff = columns.map((column) => column[worst]);
      this.cutoffs[partition] = cutoff;
      this.thresholds[partition] = typeof cutoff[0] === 'number' ? cutoff[0] : Number.NaN;
      start = end;
    }
    return isLoser;
  }
}

function picked<Item>(items: readonly Item[], positions: readonly number[]): readonly Item[] {
  return positions.length === items.length ? items : positions.map((at) => items[at] as Item);
}

/** Holds only the rows that can still be among the first of their partition. */
export function topOfEach(node: NodeOf<'topOfEach'>, { args }: OperatorContext): RowOperator {
  const tops = new PartitionTops(node, args);
  const numberOf = keyNumberer(node.partitionBy.length);
  const partitionKeysOf = keyReader(node.partitionBy, args);
  const keysOf = sortKeyReader(node.keys, args);

  const push = (row: unknown): unknown => {
    // The window refuses a row that it cannot copy as soon as that arrives.
    needsView(row, node.step);
    if (!tops.judgesNext()) {
      tops.add(row, 0, NO_KEYS);
      return NONE;
    }
    try {
      const partition = numberOf(partitionKeysOf(row));
      if (partition === tops.thresholds.length) tops.addPartition();
      const keys = keysOf(row);
      if (tops.admits(partition, keys)) tops.add(row, partition, keys);
    } catch {
      tops.fail();
      tops.add(row, 0, NO_KEYS);
    }
    return NONE;
  };
  return operator(push, { flush: () => new ArrayFeed(tops.rows()) });
}
