import { NOT_FOUND } from './integer-table.js';
import { WordTable } from './word-table.js';

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

/** Puts a key's bits in `words`. `NaN` has many bit patterns, so it borrows that of -0, which is never a key here. */
function split(key: number): void {
  double[0] = Number.isNaN(key) ? -0 : key;
}

/** A number for each of some doubles, found by their bits. It is never given -0, and takes every `NaN` as one. */
export class DoubleTable {
  private readonly table = new WordTable(2);
  private readonly numbers: number[] = [];

  get(key: number): number {
    split(key);
    const place = this.table.findPair(words[0] as number, words[1] as number);
    return place === NOT_FOUND ? NOT_FOUND : (this.numbers[place] as number);
  }

  /** The key's number, which is `number` if the key is new. */
  getOrSet(key: number, number: number): number {
    split(key);
    const place = this.table.addPair(words[0] as number, words[1] as number);
    if (place === this.numbers.length) this.numbers.push(number);
    return this.numbers[place] as number;
  }
}
