import { type Args, argument } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { keyReader } from '../expressions/key-reader.js';
import { TupleOrder } from '../expressions/order-keys.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { needsView } from '../values/fields.js';
import { keyNumberer } from '../values/key-numbers.js';
import { NONE, type Operator, type OperatorContext, operator } from './operator.js';

type Keys = readonly unknown[];

interface Entry {
  readonly row: unknown;
  readonly keys: Keys;
  readonly position: number;
  isBeaten: boolean;
}

const NO_KEYS: Keys = [];

/** Beaten rows are let go of once there are this many more of them than of the others. */
const SPARE_ROOM = 4096;

/** The best rows of one partition so far. */
export class Leaders {
  /** A row whose first key is a number worse than this is beaten. `NaN` while none is known. */
  threshold = Number.NaN;
  /** The worst of them is at the root. */
  heap: Entry[] | undefined = undefined;
  /** Further rows that tie with the worst, where ties are kept. */
  tied: Entry[] | undefined = undefined;
}

/**
 * Keeps the first rows of each partition, and gives them in input order. It raises no error for a key: it keeps that
 * row and all later ones, so that the window after it raises the error, at the time that it would as written.
 */
export class PartitionTops {
  private readonly count: number;
  private readonly keepsTies: boolean;
  private readonly order: TupleOrder;
  private entries: Entry[] = [];
  private arrived = 0;
  private beaten = 0;
  private hasFailed = false;

  constructor(node: NodeOf<'topOfEach'>, args: Args) {
    this.count = argument(node.count, args);
    this.keepsTies = node.keepsTies === true;
    this.order = new TupleOrder(node.keys, args, node.step);
  }

  /** Whether a row with these keys must be added. If this throws, call `fail`. */
  admits({ heap }: Leaders, keys: Keys): boolean {
    this.order.check(keys);
    if (this.hasFailed || heap === undefined || heap.length < this.count) return true;
    const order = this.order.compare(keys, (heap[0] as Entry).keys);
    return order < 0 || (order === 0 && this.keepsTies);
  }

  fail(): void {
    this.hasFailed = true;
  }

  /** Adds a row that was admitted, or that has failed and so may lack the other arguments. */
  add(row: unknown, leaders?: Leaders, keys = NO_KEYS): void {
    const entry = { row, keys, position: this.arrived++, isBeaten: false };
    this.entries.push(entry);
    if (this.hasFailed) return;
    try {
      this.place(entry, leaders as Leaders);
    } catch {
      this.fail();
    }
    if (2 * this.beaten > this.entries.length + SPARE_ROOM) this.dropBeaten();
  }

  rows(): unknown[] {
    this.dropBeaten();
    return this.entries.map(({ row }) => row);
  }

  private place(entry: Entry, leaders: Leaders): void {
    // An array that starts empty takes room for 17 items, and there may be very many partitions.
    if (leaders.heap === undefined) leaders.heap = [entry];
    else if (leaders.heap.length < this.count) this.siftUp(leaders.heap, entry);
    else this.challenge(leaders, leaders.heap, entry);

    const worst = (leaders.heap[0] as Entry).keys[0];
    if (leaders.heap.length >= this.count) leaders.threshold = typeof worst === 'number' ? worst : Number.NaN;
  }

  private challenge(leaders: Leaders, heap: Entry[], entry: Entry): void {
    let last = entry;
    if (!this.tiesWithWorst(entry, heap)) {
      last = heap[0] as Entry;
      this.siftDown(heap, entry);
    }
    if (this.tiesWithWorst(last, heap)) {
      leaders.tied ??= [];
      leaders.tied.push(last);
      return;
    }
    this.beat(last);
    if (leaders.tied !== undefined) for (const tied of leaders.tied.splice(0)) this.beat(tied);
  }

  private tiesWithWorst(entry: Entry, heap: readonly Entry[]): boolean {
    return this.keepsTies && this.order.compare(entry.keys, (heap[0] as Entry).keys) === 0;
  }

  private beat(entry: Entry): void {
    entry.isBeaten = true;
    this.beaten++;
  }

  private dropBeaten(): void {
    this.entries = this.entries.filter(({ isBeaten }) => !isBeaten);
    this.beaten = 0;
  }

  private isWorse(a: Entry, b: Entry): boolean {
    return (this.order.compare(a.keys, b.keys) || a.position - b.position) > 0;
  }

  private siftUp(heap: Entry[], entry: Entry): void {
    let at = heap.push(entry) - 1;
    for (let parent = (at - 1) >> 1; at > 0 && this.isWorse(entry, heap[parent] as Entry); parent = (at - 1) >> 1) {
      heap[at] = heap[parent] as Entry;
      at = parent;
    }
    heap[at] = entry;
  }

  /** Puts an entry in the place of the root. */
  private siftDown(heap: Entry[], entry: Entry): void {
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.isWorse(heap[child + 1] as Entry, heap[child] as Entry)) child++;
      if (!this.isWorse(heap[child] as Entry, entry)) break;
      heap[at] = heap[child] as Entry;
      at = child;
    }
    heap[at] = entry;
  }
}

/** Holds only the rows that can still be among the first of their partition. */
export function topOfEach(node: NodeOf<'topOfEach'>, { args }: OperatorContext): Operator {
  const tops = new PartitionTops(node, args);
  const partitions: Leaders[] = [];
  const numberOf = keyNumberer(node.partitionBy.length);
  const partitionOf = keyReader(node.partitionBy, args);
  const keysOf = keyReader(
    node.keys.map(({ by }) => by),
    args,
  );

  const offer = (row: unknown): void => {
    const number = numberOf(partitionOf(row));
    if (number === partitions.length) partitions.push(new Leaders());
    const leaders = partitions[number] as Leaders;
    const keys = keysOf(row);
    if (tops.admits(leaders, keys)) tops.add(row, leaders, keys.slice());
  };
  const push = (row: unknown): unknown => {
    // The window refuses a row that it cannot copy as soon as that arrives.
    needsView(row, node.step);
    try {
      offer(row);
    } catch {
      tops.fail();
      tops.add(row);
    }
    return NONE;
  };
  return operator(push, { flush: () => new ArrayFeed(tops.rows()) });
}
