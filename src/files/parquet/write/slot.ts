// The type of a column, or of a part of one. It is learnt from the values, and fixed when the first row group is written.
import { showName, showValue } from '../../../../planner/show-value.js';
import { isPlainObject } from '../../../query/arguments.js';
import { type Decimal, isDecimal } from '../../../values/decimals.js';
import { isDate, isMap, isObject } from '../../../values/kinds.js';
import { Digits, IntegerRange } from './numbers.js';
import { Unfit } from './unfit.js';

export type LeafSort = 'string' | 'number' | 'bigint' | 'boolean' | 'date' | 'decimal' | 'bytes' | 'json';
export type Sort = LeafSort | 'list' | 'map' | 'struct';

/** What one column's values in the current row group are like. */
export interface SlotStatistics {
  /** About how much memory they take. */
  bytes: number;
  /** Set where statistics would mislead or be large. */
  hidesBounds: boolean;
  /** A dictionary would turn -0 into 0. */
  hasNegativeZero: boolean;
}

const VALUE_BYTES = 16;
const OBJECT_BYTES = 64;
/** The writer keeps each group's bounds whole until the file ends. */
const LONGEST_BOUND = 1000;
const MAX_DEPTH = 50;
const LONE_SURROGATE = /\p{Surrogate}/u;

const AS_JSON = 'Convert the values first, or declare the column as json() to write it as text.';
export const DECLARE = 'The first row group fixes the columns, so pass them as columns';

const PLURALS: Readonly<Record<Sort, string>> = {
  string: 'text',
  number: 'numbers',
  bigint: 'bigints',
  boolean: 'booleans',
  date: 'dates',
  decimal: 'decimals',
  bytes: 'bytes',
  json: 'JSON',
  list: 'lists',
  map: 'maps',
  struct: 'objects',
};

export class Slot {
  /** Unknown while there have been only nulls. */
  sort: Sort | undefined;
  /** A list's `element`, a map's `key` and `value`, or a struct's fields. */
  readonly parts = new Map<string, Slot>();
  readonly digits = new Digits();
  readonly range = new IntegerRange();
  private isFixed = false;

  constructor(private readonly depth = 0) {}

  /** Checks a value, and copies it, since its owner may change it before the group is written. */
  add(value: unknown, tally: SlotStatistics): unknown {
    tally.bytes += VALUE_BYTES;
    if (value === undefined || value === null) return null;
    const sort = this.sort === 'json' ? 'json' : sortOf(value);
    if (sort !== this.sort) this.learn(sort, value);
    if (typeof value === 'object') tally.bytes += OBJECT_BYTES;

    switch (sort) {
      case 'string':
      case 'json':
        tally.bytes += (value as string).length;
        if (sort === 'json' || (value as string).length > LONGEST_BOUND) tally.hidesBounds = true;
        return checkedText(value as string);
      case 'number':
        // Bounds leave NaN out, so a reader that takes it to be the largest number would skip it.
        if (Number.isNaN(value)) tally.hidesBounds = true;
        if (Object.is(value, -0)) tally.hasNegativeZero = true;
        return value;
      case 'bigint':
        return this.range.add(value as bigint);
      case 'boolean':
        return value;
      case 'date':
        if (Number.isNaN((value as Date).getTime())) throw new Unfit('an invalid date', 'Make it null first.');
        return BigInt((value as Date).getTime());
      case 'decimal':
        return this.digits.add(value as Decimal);
      case 'bytes':
        tally.bytes += (value as Uint8Array).length;
        tally.hidesBounds = true;
        return new Uint8Array(value as Uint8Array);
      case 'list':
        return Array.from(value as unknown[], (item) => this.part('element').add(item, tally));
      case 'map':
        return Array.from(value as Map<unknown, unknown>, ([key, item]) => {
          if (key === undefined || key === null) throw new Unfit('a map with a missing key', 'Remove that entry.');
          return { key: this.part('key').add(key, tally), value: this.part('value').add(item, tally) };
        });
      case 'struct': {
        const copy: Record<string, unknown> = Object.create(null);
        for (const [name, field] of Object.entries(value)) {
          const isKept = field !== undefined || !this.isFixed;
          if (isKept) copy[name] = this.part(name).add(field, tally);
        }
        return copy;
      }
    }
  }

  /** Gives a slot its sort ahead of any value. */
  declare(sort: Sort): this {
    this.sort = sort;
    if (sort === 'list') this.part('element');
    if (sort === 'map') for (const name of ['key', 'value']) this.part(name);
    return this;
  }

  part(name: string): Slot {
    let part = this.parts.get(name);
    if (part === undefined) {
      if (this.isFixed)
        throw new Unfit(`an object with the new field ${showName(name)}`, `${DECLARE}, with json() here.`);
      if (this.depth === MAX_DEPTH) throw new Unfit(`a value that is circular, or ${MAX_DEPTH} deep`, 'Flatten it.');
      part = new Slot(this.depth + 1);
      this.parts.set(checkedText(name), part);
    }
    return part;
  }

  /** Called before each row group is written. */
  fix(): void {
    if (this.sort === 'struct' && this.parts.size === 0) throw new Unfit('only objects without fields', AS_JSON);
    this.isFixed = true;
    this.digits.fix();
    this.range.fix();
    for (const part of this.parts.values()) part.fix();
  }

  /** What the writer takes for a value that `add` gave. A decimal waits until here for its scale. */
  finish(value: unknown): unknown {
    if (value === null || value === undefined) return null;
    if (this.sort === 'decimal') return this.digits.unscaled(value as string);
    if (this.sort === 'list') return (value as unknown[]).map((item) => this.part('element').finish(item));
    if (this.sort !== 'map' && this.sort !== 'struct') return value;
    for (const struct of (this.sort === 'map' ? value : [value]) as Record<string, unknown>[]) {
      for (const [name, part] of this.parts) struct[name] = part.finish(struct[name]);
    }
    return value;
  }

  private learn(sort: Sort, value: unknown): void {
    if (this.sort !== undefined) {
      throw new Unfit(`${showValue(value)} among ${PLURALS[this.sort]}, and a Parquet column has one type`, AS_JSON);
    }
    // Nulls are stored alike whatever the type of a leaf, but not if it turns out to have parts.
    if (this.isFixed && (sort === 'list' || sort === 'map' || sort === 'struct')) {
      throw new Unfit(`${showValue(value)} after only nulls`, `${DECLARE}.`);
    }
    this.declare(sort);
  }
}

function sortOf(value: unknown): Sort {
  const type = typeof value;
  if (type === 'string' || type === 'number' || type === 'bigint' || type === 'boolean') return type;
  if (isObject(value)) {
    if (Array.isArray(value)) return 'list';
    if (isDate(value)) return 'date';
    if (isPlainObject(value)) return 'struct';
    if (isDecimal(value)) return 'decimal';
    if (isMap(value)) return 'map';
    if (Object.prototype.toString.call(value) === '[object Uint8Array]') return 'bytes';
  }
  throw new Unfit(`${showValue(value)}, for which Parquet has no type`, 'Convert it with map first.');
}

export function checkedText(text: string): string {
  if (!LONE_SURROGATE.test(text)) return text;
  throw new Unfit(`${showValue(text)}, with half of a surrogate pair that UTF-8 cannot hold`, 'Use toWellFormed().');
}
