import { NO_MATCH } from './join-keys.js';

/**
 * Which rows of a join's right side have each key. It knows rows by their positions and keys by their numbers in
 * `JoinKeys`, and chains the rows of one key. While each row has a key of its own, the two are the same and it holds nothing.
 */
export class JoinTable {
  /** How many rows there are, also those whose key can match nothing. */
  size = 0;

  private isOneToOne = true;
  /** By position: the next row with the same key. */
  private readonly next: number[] = [];
  /** By the number of a key. */
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];

  /** Takes the key of the next row. */
  add(number: number): void {
    if (this.isOneToOne && number === this.size) this.size++;
    else this.link(number);
  }

  /** The position of the first row with a key. */
  first(number: number): number {
    return this.isOneToOne || number === NO_MATCH ? number : (this.firsts[number] as number);
  }

  /** The position of the next row with the same key as this one. */
  after(position: number): number {
    return this.isOneToOne ? NO_MATCH : (this.next[position] as number);
  }

  /** How many rows a chain has. */
  countFrom(first: number): number {
    let count = 0;
    for (let at = first; at !== NO_MATCH; at = this.after(at)) count++;
    return count;
  }

  private link(number: number): void {
    const { next, firsts, lasts } = this;
    if (this.isOneToOne) {
      const rows = this.size;
      this.isOneToOne = false;
      this.size = 0;
      for (let position = 0; position < rows; position++) this.link(position);
    }
    const position = this.size++;
    next.push(NO_MATCH);
    if (number === firsts.length) {
      firsts.push(position);
      lasts.push(position);
    } else if (number !== NO_MATCH) {
      next[lasts[number] as number] = position;
      lasts[number] = position;
    }
  }
}
