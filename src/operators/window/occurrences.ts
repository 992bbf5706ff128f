import { KeyedMap } from '../../values/keyed-tables.js';
import type { Follower } from './sweep.js';

/** How often each key is in a moving frame, and where it first is. Equal keys have one id, counted from 0. */
export class Occurrences implements Follower {
  /** The id of the key at each position. */
  readonly ids: Int32Array;
  /** By id. A first position holds only while the count is not 0. */
  readonly counts: Int32Array;
  readonly firsts: Int32Array;
  /** How many different keys the frame has. */
  distinct = 0;
  /** For each position, the next with the same key. */
  private readonly nexts: Int32Array;

  /** `keys` is indexed like the rows. */
  constructor(
    private readonly keys: readonly unknown[],
    private readonly order: Int32Array,
  ) {
    const known = new KeyedMap<number>();
    const idOfRow = new Int32Array(keys.length);
    let count = 0;
    for (let index = 0; index < keys.length; index++) {
      const id = known.get(keys[index]);
      if (id === undefined) known.set(keys[index], count);
      idOfRow[index] = id ?? count++;
    }

    this.ids = new Int32Array(order.length);
    this.nexts = new Int32Array(order.length);
    this.counts = new Int32Array(count);
    this.firsts = new Int32Array(count);
    for (let position = order.length - 1; position >= 0; position--) {
      const id = idOfRow[order[position] as number] as number;
      this.ids[position] = id;
      this.nexts[position] = this.firsts[id] as number;
      this.firsts[id] = position;
    }
  }

  enter(position: number): void {
    if ((this.counts[this.ids[position] as number] as number)++ === 0) this.distinct++;
  }

  leave(position: number): void {
    const id = this.ids[position] as number;
    this.firsts[id] = this.nexts[position] as number;
    if (--(this.counts[id] as number) === 0) this.distinct--;
  }

  keyAt(position: number): unknown {
    return this.keys[this.order[position] as number];
  }
}

/** Also lists the keys of the frame. */
export class ListedOccurrences extends Occurrences {
  private readonly present = new Set<number>();

  override enter(position: number): void {
    super.enter(position);
    this.present.add(this.ids[position] as number);
  }

  override leave(position: number): void {
    super.leave(position);
    const id = this.ids[position] as number;
    if (this.counts[id] === 0) this.present.delete(id);
  }

  /** The position in the frame at which each key is first seen, in order. */
  firstPositions(): number[] {
    return Array.from(this.present, (id) => this.firsts[id] as number).sort((a, b) => a - b);
  }
}
