import type { SortKey } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import { TupleOrder } from '../../expressions/order-keys.js';
import { Keeper } from './keeper.js';
import { rowComparer } from './sort-rows.js';

/** A power of two, so that each block is one of the spans that `mergeSort` sorts. */
export const BLOCK_SIZE = 1024;

const NO_ROW = -1;

interface Entry {
  readonly row: unknown;
  readonly keyValues: readonly unknown[];
}

/** The first rows, in order, of a span of the input. */
interface Span {
  readonly blocks: number;
  readonly first: readonly Entry[];
}

/**
 * Keeps the first `count` rows of `mergeSort`, for a comparator that may be inconsistent. No cutoff can be trusted
 * then. But the first rows of a merge depend only on the first rows of its two sides, so this makes the same merges
 * and stops each one early.
 */
export class MergingTopK extends Keeper {
  private readonly order: TupleOrder;
  private readonly compareInBlock: (a: number, b: number) => number;

  private readonly blockRows: unknown[] = [];
  private readonly blockColumns: unknown[][];
  private blockSize = 0;
  /** The spans that still wait for an equally long one to merge with, longest first. */
  private readonly spans: Span[] = [];

  constructor(
    private readonly count: number,
    keys: readonly SortKey[],
    args: Args,
    step: string,
  ) {
    super();
    this.order = new TupleOrder(keys, args, step);
    this.blockColumns = keys.map(() => []);
    this.compareInBlock = rowComparer(this.blockColumns, keys, args);
  }

  protected consider(row: unknown, keyValues: readonly unknown[]): void {
    this.order.check(keyValues);
    const { blockColumns } = this;
    const position = this.blockSize++;
    this.blockRows[position] = row;
    for (let key = 0; key < blockColumns.length; key++) (blockColumns[key] as unknown[])[position] = keyValues[key];
    if (this.blockSize === BLOCK_SIZE) this.endBlock();
  }

  protected best(): unknown[] {
    const first = this.spans.reduceRight((later, span) => this.merge(span.first, later), this.firstOfBlock());
    return first.map(({ row }) => row);
  }

  private endBlock(): void {
    let span: Span = { blocks: 1, first: this.firstOfBlock() };
    while (this.spans.at(-1)?.blocks === span.blocks) {
      const earlier = this.spans.pop() as Span;
      span = { blocks: 2 * span.blocks, first: this.merge(earlier.first, span.first) };
    }
    this.spans.push(span);
    this.blockSize = 0;
  }

  private firstOfBlock(): Entry[] {
    return firstIndexes(this.blockSize, this.count, this.compareInBlock).map((index) => ({
      row: this.blockRows[index],
      keyValues: this.blockColumns.map((column) => column[index]),
    }));
  }

  private merge(earlier: readonly Entry[], later: readonly Entry[]): Entry[] {
    const merged: Entry[] = [];
    const size = Math.min(this.count, earlier.length + later.length);
    let left = 0;
    let right = 0;
    while (merged.length < size) {
      const leftHead = earlier[left];
      const rightHead = later[right];
      const takesRight =
        leftHead === undefined ||
        (rightHead !== undefined && this.order.compare(rightHead.keyValues, leftHead.keyValues) < 0);
      merged.push((takesRight ? later[right++] : earlier[left++]) as Entry);
    }
    return merged;
  }
}

/**
 * The first `count` indexes that `mergeSort` gives for `size` rows, by a winner tree. Each node stands for one merge,
 * and holds only the row that it would give next. Node `n` merges the nodes `2n` and `2n + 1`.
 */
function firstIndexes(size: number, count: number, compare: (a: number, b: number) => number): number[] {
  let leaves = 1;
  while (leaves < size) leaves *= 2;
  const heads = new Int32Array(2 * leaves).fill(NO_ROW);

  function chooseHead(node: number): void {
    const left = heads[2 * node] as number;
    const right = heads[2 * node + 1] as number;
    const takesRight = left === NO_ROW || (right !== NO_ROW && compare(right, left) < 0);
    heads[node] = takesRight ? right : left;
  }

  for (let index = 0; index < size; index++) heads[leaves + index] = index;
  for (let node = leaves - 1; node >= 1; node--) chooseHead(node);

  const first: number[] = [];
  while (heads[1] !== NO_ROW) {
    const winner = heads[1] as number;
    if (first.push(winner) >= count) break;
    heads[leaves + winner] = NO_ROW;
    for (let node = (leaves + winner) >> 1; node >= 1; node >>= 1) chooseHead(node);
  }
  return first;
}
