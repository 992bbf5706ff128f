import { DoubleTable } from './double-table.js';
import { IntegerTable, NOT_FOUND } from './integer-table.js';
import { KeyedMap } from './keyed-tables.js';
import { isDate } from './kinds.js';
import { TimeTable } from './time-table.js';
import { comparedAs } from './value-objects.js';
import { WordTable } from './word-table.js';

export { NOT_FOUND };

/**
 * Numbers distinct keys from 0, in first-seen order and by the one equality. So a key is new exactly when `add` gives
 * the size that the table had before. Numbers and dates are kept in typed arrays, and all else in a `Map`.
 */
export class KeyNumbers {
  size = 0;

  // Each is made when its first key comes, since there may be a table for every group.
  private integers: IntegerTable | undefined = undefined;
  private doubles: DoubleTable | undefined = undefined;
  private times: TimeTable | undefined = undefined;
  private others: KeyedMap<number> | undefined = undefined;

  add(key: unknown): number {
    if (typeof key === 'number') return this.addNumber(key);
    return typeof key === 'string' ? this.addText(key) : this.addAny(key);
  }

  /** The number of a key, or `NOT_FOUND`. */
  find(key: unknown): number {
    if (typeof key === 'number') return this.findNumber(key);
    return typeof key === 'string' ? this.findText(key) : this.findAny(key);
  }

  addText(key: string): number {
    return this.others?.get(key) ?? this.newPrimitive(key);
  }

  findText(key: string): number {
    return this.others?.get(key) ?? NOT_FOUND;
  }

  /** `add`, for a 32-bit integer. */
  addInteger(key: number): number {
    const number = this.findInteger(key);
    return number === NOT_FOUND ? this.newInteger(key) : number;
  }

  findInteger(key: number): number {
    return this.integers === undefined ? NOT_FOUND : this.integers.get(key);
  }

  /** `add`, for the date with this time. */
  addTime(time: number): number {
    this.times ??= new TimeTable();
    return this.counted(this.times.getOrSet(time, this.size));
  }

  findTime(time: number): number {
    return this.times?.get(time) ?? NOT_FOUND;
  }

  /** Takes the answer of a `getOrSet` that was offered `size`, and counts the key if that was new. */
  private counted(number: number): number {
    if (number === this.size) this.size++;
    return number;
  }

  private addNumber(key: number): number {
    if ((key | 0) === key) return this.addInteger(key | 0);
    this.doubles ??= new DoubleTable();
    return this.counted(this.doubles.getOrSet(key, this.size));
  }

  private findNumber(key: number): number {
    return (key | 0) === key ? this.findInteger(key | 0) : (this.doubles?.get(key) ?? NOT_FOUND);
  }

  private newInteger(key: number): number {
    this.integers ??= new IntegerTable();
    this.integers.set(key, this.size);
    return this.size++;
  }

  private newPrimitive(key: unknown): number {
    this.others ??= new KeyedMap();
    this.others.set(key, this.size);
    return this.size++;
  }

  private addAny(given: unknown): number {
    const key = comparedAs(given);
    if (typeof key === 'number') return this.addNumber(key);
    if (isDate(key)) return this.addTime(key.getTime());
    if (typeof key !== 'object') return this.others?.get(key) ?? this.newPrimitive(key);
    this.others ??= new KeyedMap();
    return this.counted(this.others.getOrSet(given, this.size));
  }

  private findAny(given: unknown): number {
    const key = comparedAs(given);
    if (typeof key === 'number') return this.findNumber(key);
    return isDate(key) ? this.findTime(key.getTime()) : (this.others?.get(given) ?? NOT_FOUND);
  }
}

/**
 * The same for keys of several parts. Each part becomes one word, so a key costs a few bytes however its parts repeat.
 * It keeps no reference to a `parts` array, so a caller can reuse one.
 */
export class CompoundNumbers {
  /** Compiled code writes the words of a key here itself. */
  readonly table: WordTable;
  private readonly parts = new KeyNumbers();

  constructor(width: number) {
    this.table = new WordTable(width);
  }

  get size(): number {
    return this.table.size;
  }

  add(parts: readonly unknown[]): number {
    const { key } = this.table;
    for (let index = 0; index < key.length; index++) key[index] = this.wordOf(parts[index]);
    return this.table.add();
  }

  find(parts: readonly unknown[]): number {
    const { key } = this.table;
    for (let index = 0; index < key.length; index++) key[index] = this.knownWordOf(parts[index]);
    return this.table.find();
  }

  /** A 32-bit integer from 0 up is its own word. Any other part is numbered, and its word is -2 minus that number. */
  wordOf(part: unknown): number {
    if (isOwnWord(part)) return part | 0;
    const key = typeof part === 'object' ? comparedAs(part) : part;
    return isOwnWord(key) ? key | 0 : -2 - this.parts.add(part);
  }

  wordOfText(text: string): number {
    return -2 - this.parts.addText(text);
  }

  wordOfTime(time: number): number {
    return -2 - this.parts.addTime(time);
  }

  /** `wordOf`, but a part that has not been seen gives `NOT_FOUND`, which no key has. */
  knownWordOf(part: unknown): number {
    if (isOwnWord(part)) return part | 0;
    const key = typeof part === 'object' ? comparedAs(part) : part;
    return isOwnWord(key) ? key | 0 : -2 - this.parts.find(part);
  }
}

function isOwnWord(part: unknown): part is number {
  return typeof part === 'number' && (part | 0) === part && part >= 0;
}

/** Gives the number of each key of `width` parts. */
export function keyNumberer(width: number): (parts: readonly unknown[]) => number {
  if (width === 1) {
    const numbers = new KeyNumbers();
    return (parts) => numbers.add(parts[0]);
  }
  const numbers = new CompoundNumbers(width);
  return (parts) => numbers.add(parts);
}
