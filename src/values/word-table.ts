import { NOT_FOUND } from './integer-table.js';
import { tooManyKeys } from './keys.js';

/** Past this, the slots could no longer be told apart by 32-bit arithmetic. */
const MAX_KEYS = 2 ** 28;

/**
 * Numbers the distinct keys of `width` 32-bit words, from 0 in first-seen order. It is flat: a key costs its words and
 * a slot, and no object. Write a key into `key`, and then call `add` or `find`.
 */
export class WordTable {
  readonly key: Int32Array;
  size = 0;

  /** The words of each key, by its number. */
  private words: Int32Array;
  /** A hash and a number plus one for each slot. */
  private slots = new Int32Array(32);
  /** A hash shifted right by this is the index of a slot, so there are 2 ** (32 - shift) slots. */
  private shift = 28;

  constructor(private readonly width: number) {
    this.key = new Int32Array(width);
    this.words = new Int32Array(width * 16);
  }

  find(): number {
    return (this.slots[this.slotOf(this.hash()) + 1] as number) - 1;
  }

  add(): number {
    const hash = this.hash();
    const slot = this.slotOf(hash);
    const entry = this.slots[slot + 1] as number;
    return entry === 0 ? this.insert(slot, hash) : entry - 1;
  }

  /** `add`, where the width is 2. Without the loops over the words, it takes half the time. */
  addPair(first: number, second: number): number {
    const number = this.findPair(first, second);
    if (number !== NOT_FOUND) return number;
    this.key[0] = first;
    this.key[1] = second;
    return this.add();
  }

  findPair(first: number, second: number): number {
    const { slots, words } = this;
    const hash = finished(mixed(mixed(0, first), second));
    for (let slot = (hash >>> this.shift) << 1; ; slot = (slot + 2) & (slots.length - 1)) {
      const number = (slots[slot + 1] as number) - 1;
      if (number === NOT_FOUND) return number;
      if (slots[slot] === hash && words[number * 2] === first && words[number * 2 + 1] === second) return number;
    }
  }

  private hash(): number {
    const { key, width } = this;
    let hash = 0;
    for (let index = 0; index < width; index++) hash = mixed(hash, key[index] as number);
    return finished(hash);
  }

  /** The slot that has the key, or else the empty one where it belongs. */
  private slotOf(hash: number): number {
    const { slots } = this;
    for (let slot = (hash >>> this.shift) << 1; ; slot = (slot + 2) & (slots.length - 1)) {
      const entry = slots[slot + 1] as number;
      if (entry === 0 || (slots[slot] === hash && this.isKeyOf(entry - 1))) return slot;
    }
  }

  private isKeyOf(number: number): boolean {
    const { key, words, width } = this;
    for (let index = 0; index < width; index++) {
      if (words[number * width + index] !== key[index]) return false;
    }
    return true;
  }

  private insert(slot: number, hash: number): number {
    const { key, words, width } = this;
    const number = this.size++;
    for (let index = 0; index < width; index++) words[number * width + index] = key[index] as number;
    this.slots[slot] = hash;
    this.slots[slot + 1] = number + 1;
    if (this.size * 4 > this.slots.length) this.grow();
    return number;
  }

  private grow(): void {
    if (this.size > MAX_KEYS) throw tooManyKeys(this.size);
    const { slots: old, words } = this;
    const slots = new Int32Array(old.length * 2);
    const shift = --this.shift;
    // Slots are in the order of their hashes, so this writes from front to back.
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = ((old[from] as number) >>> shift) << 1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from] as number;
      slots[slot + 1] = old[from + 1] as number;
    }
    this.slots = slots;
    this.words = new Int32Array((slots.length / 4 + 1) * this.width);
    this.words.set(words.subarray(0, this.size * this.width));
  }
}

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function finished(hash: number): number {
  return Math.imul(hash, 0x85ebca6b);
}
