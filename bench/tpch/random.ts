import { COMMENT_WORDS } from './words.js';

const TEXT_WORDS = 100_000;

/** Random values that are the same for one seed. */
export class Random {
  private state: number;
  /** Comments are cut from one long text, which is much quicker than making each. */
  private readonly text: string;

  constructor(seed: number) {
    this.state = seed | 0;
    this.text = Array.from({ length: TEXT_WORDS }, () => this.pick(COMMENT_WORDS)).join(' ');
  }

  /** A whole number from `low` to `high`, both included. It is a counter, scrambled as MurmurHash3 ends. */
  between(low: number, high: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    const fraction = ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
    return (low + Math.floor(fraction * (high - low + 1))) | 0;
  }

  oneIn(chances: number): boolean {
    return this.between(1, chances) === 1;
  }

  pick<T>(values: readonly T[]): T {
    return values[this.between(0, values.length - 1)];
  }

  /** An amount with two decimals. */
  hundredths(low: number, high: number): number {
    return this.between(low, high) / 100;
  }

  words(shortest: number, longest: number): string {
    const start = this.between(0, this.text.length - longest);
    return this.text.slice(start, start + this.between(shortest, longest));
  }
}
