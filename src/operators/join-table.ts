import { CompoundNumbers, NOT_FOUND } from '../values/key-numbers.js';
import { KeyedMap } from '../values/keyed-tables.js';
import { isMatchable } from '../values/keys.js';
import { isObject } from '../values/kinds.js';
import { mayHoldInstance, refuseLookalikes } from '../values/lookalikes.js';
import { comparedAs } from '../values/value-objects.js';

/** What `first` and `after` give when there is no (further) match. */
export const NO_MATCH = -1;

/**
 * The right side of a join. Rows with the same key are chained by position, so that a unique key costs no array.
 * @example
 * const table = new JoinTable(1);
 * table.add(airport, ['SFO']);
 * for (let at = table.first(['SFO']); at !== NO_MATCH; at = table.after(at)) console.log(table.rows[at]);
 */
export class JoinTable {
  /** Every row in input order, also those whose key can match nothing. */
  readonly rows: unknown[] = [];
  /** For each row, the position of the next one with the same key. It ends at the last row that repeats a key. */
  private readonly next: number[] = [];
  /** For a chain's first row, the position of its last. */
  private readonly last: number[] = [];

  private readonly bySingleKey = new KeyedMap<number>();
  private readonly compoundKeys: CompoundNumbers;
  private readonly firstByCompoundKey: number[] = [];
  /** The parts of the first key that was filed, and what each is compared as. */
  private sample: readonly (readonly [part: unknown, key: unknown])[] | undefined = undefined;
  private hasValueObjects = false;

  /** A key of no parts, as in a cross join, matches every row. */
  constructor(width: number) {
    this.compoundKeys = new CompoundNumbers(width);
  }

  add(row: unknown, parts: readonly unknown[]): void {
    if (parts.length === 1) {
      this.addUnder(row, parts[0]);
    } else if (!parts.every(isMatchable)) {
      this.append(row, NO_MATCH);
    } else {
      if (this.sample === undefined) this.takeSample(parts);
      const first = this.firstByCompoundKey[this.compoundKeys.add(parts)] ?? NO_MATCH;
      if (first === NO_MATCH) this.firstByCompoundKey.push(this.rows.length);
      this.append(row, first);
    }
  }

  /** `add`, for a key of one part. */
  addUnder(row: unknown, key: unknown): void {
    const first = this.bySingleKey.get(key) ?? NO_MATCH;
    if (first === NO_MATCH && isMatchable(key)) {
      if (this.sample === undefined) this.takeSample([key]);
      this.bySingleKey.set(key, this.rows.length);
    }
    this.append(row, first);
  }

  /** The position of the first row with this key. An unmatchable key finds none, since none was filed. */
  first(parts: readonly unknown[]): number {
    if (parts.length === 1) return this.firstOf(parts[0]);
    const number = this.compoundKeys.find(parts);
    if (number !== NOT_FOUND) return this.firstByCompoundKey[number] as number;
    for (let position = 0; position < parts.length; position++) {
      if (this.hasValueObjects || typeof parts[position] === 'object') this.missed(parts[position], position);
    }
    return NO_MATCH;
  }

  /** `first`, for a key of one part. */
  firstOf(key: unknown): number {
    return this.bySingleKey.get(key) ?? this.missed(key, 0);
  }

  /** The position of the next row with the same key as this one. */
  after(position: number): number {
    return position < this.next.length ? (this.next[position] as number) : NO_MATCH;
  }

  /** The rows of a chain, in a new array. */
  chainFrom(first: number): unknown[] {
    const matches: unknown[] = [];
    for (let at = first; at !== NO_MATCH; at = this.after(at)) matches.push(this.rows[at]);
    return matches;
  }

  private takeSample(parts: readonly unknown[]): void {
    this.sample = parts.map((part) => [part, comparedAs(part)]);
    this.hasValueObjects = this.sample.some(([part, key]) => isObject(part) && part !== key);
  }

  /** Refuses a key that missed only because the two sides hold the same thing as different types. */
  private missed(part: unknown, position: number): typeof NO_MATCH {
    const sample = this.hasValueObjects || mayHoldInstance(part) ? this.sample?.[position] : undefined;
    if (sample !== undefined) refuseLookalikes('join', part, sample[0], comparedAs(part), sample[1]);
    return NO_MATCH;
  }

  private append(row: unknown, first: number): void {
    const position = this.rows.push(row) - 1;
    if (first !== NO_MATCH) this.link(first, position);
  }

  private link(first: number, position: number): void {
    const { next, last } = this;
    while (next.length <= position) {
      last.push(next.length);
      next.push(NO_MATCH);
    }
    next[last[first] as number] = position;
    last[first] = position;
  }
}
