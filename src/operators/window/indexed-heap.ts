/** A heap of whole numbers from which any can be removed. Its top has the least rank, and then the least tie-break. */
export class IndexedHeap {
  size = 0;
  private readonly items: Int32Array;
  /** Where each item is in `items`, or -1. */
  private readonly slots: Int32Array;

  /** Both arrays are indexed by item. A `direction` of -1 puts the greatest on top. */
  constructor(
    private readonly ranks: Float64Array,
    private readonly tieBreaks: Int32Array,
    private readonly direction: 1 | -1,
  ) {
    this.items = new Int32Array(ranks.length);
    this.slots = new Int32Array(ranks.length).fill(-1);
  }

  get top(): number {
    return this.items[0] as number;
  }

  has(item: number): boolean {
    return (this.slots[item] as number) >= 0;
  }

  /** Adds an item, or moves it after its rank has changed. */
  place(item: number): void {
    this.settle(item, this.has(item) ? (this.slots[item] as number) : this.size++);
  }

  remove(item: number): void {
    const slot = this.slots[item] as number;
    const last = this.items[--this.size] as number;
    this.slots[item] = -1;
    if (last !== item) this.settle(last, slot);
  }

  pop(): number {
    const { top } = this;
    this.remove(top);
    return top;
  }

  /** Whether one item belongs nearer to the top than another. */
  precedes(a: number, b: number): boolean {
    const first = this.ranks[a] as number;
    const second = this.ranks[b] as number;
    const difference =
      first === second ? (this.tieBreaks[a] as number) - (this.tieBreaks[b] as number) : first - second;
    return this.direction * difference < 0;
  }

  private settle(item: number, from: number): void {
    const { items, size } = this;
    let slot = from;
    while (slot > 0 && this.precedes(item, items[(slot - 1) >> 1] as number)) {
      this.put(items[(slot - 1) >> 1] as number, slot);
      slot = (slot - 1) >> 1;
    }
    for (let child = 2 * slot + 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && this.precedes(items[child + 1] as number, items[child] as number)) child++;
      if (!this.precedes(items[child] as number, item)) break;
      this.put(items[child] as number, slot);
      slot = child;
    }
    this.put(item, slot);
  }

  private put(item: number, slot: number): void {
    this.items[slot] = item;
    this.slots[item] = slot;
  }
}
