import { CompoundNumbers, KeyNumbers, NOT_FOUND } from '../values/key-numbers.js';
import { isMatchable } from '../values/keys.js';
import { isObject } from '../values/kinds.js';
import { mayHoldInstance, refuseLookalikes } from '../values/lookalikes.js';
import { comparedAs } from '../values/value-objects.js';

/** In place of the number of a key, or the position of a row, where there is none. */
export const NO_MATCH = NOT_FOUND;

/** The distinct keys of one side of a join, numbered from 0. A semi or anti join holds nothing else of that side. */
export class JoinKeys {
  /** For each part, its value in each distinct key. They are kept only for a join that hands its keys to a `keyFilter`. */
  readonly columns: unknown[][] | undefined;

  /** Compiled code looks for texts and integers here itself, unless `hasValueObjects`. */
  readonly single = new KeyNumbers();
  hasValueObjects = false;

  private readonly compound: CompoundNumbers | undefined;
  private count = 0;
  /** The parts of the first key that was added, and what each is compared as. */
  private sample: readonly (readonly [part: unknown, key: unknown])[] | undefined = undefined;

  /** A key of no parts, as in a cross join, matches every row. */
  constructor(width: number, keepsColumns: boolean) {
    this.compound = width === 1 ? undefined : new CompoundNumbers(width);
    this.columns = keepsColumns ? Array.from({ length: width }, () => []) : undefined;
  }

  /** Adds a key and gives its number, or `NO_MATCH` if it is one that can match nothing. */
  add(parts: readonly unknown[]): number {
    if (this.compound === undefined) return this.addOne(parts[0]);
    for (const part of parts) if (typeof part !== 'number' && !isMatchable(part)) return NO_MATCH;
    const number = this.compound.add(parts);
    if (number === this.count) {
      if (this.count++ === 0) this.takeSample(parts);
      this.columns?.forEach((column, position) => {
        column.push(parts[position]);
      });
    }
    return number;
  }

  /** `add`, for a key of one part. */
  addOne(key: unknown): number {
    if (typeof key !== 'number' && !isMatchable(key)) return NO_MATCH;
    const number = this.single.add(key);
    if (number === this.count) {
      if (this.count++ === 0) this.takeSample([key]);
      this.columns?.[0]?.push(key);
    }
    return number;
  }

  /** The number of a key. An unmatchable key has none, since none is ever added. */
  find(parts: readonly unknown[]): number {
    if (this.compound === undefined) return this.findOne(parts[0]);
    const number = this.compound.find(parts);
    if (number !== NO_MATCH) return number;
    for (let position = 0; position < parts.length; position++) {
      if (this.hasValueObjects || typeof parts[position] === 'object') this.missed(parts[position], position);
    }
    return NO_MATCH;
  }

  /** `find`, for a key of one part. */
  findOne(key: unknown): number {
    const number = this.single.find(key);
    if (number === NO_MATCH && (this.hasValueObjects || typeof key === 'object')) this.missed(key, 0);
    return number;
  }

  private takeSample(parts: readonly unknown[]): void {
    this.sample = parts.map((part) => [part, comparedAs(part)]);
    this.hasValueObjects = this.sample.some(([part, key]) => isObject(part) && part !== key);
  }

  /** Refuses a key that missed only because the two sides hold the same thing as different types. */
  private missed(part: unknown, position: number): void {
    const sample = this.hasValueObjects || mayHoldInstance(part) ? this.sample?.[position] : undefined;
    if (sample !== undefined) refuseLookalikes('join', part, sample[0], comparedAs(part), sample[1]);
  }
}
