import { equals, isMissing } from './equality.js';
import { hashOf } from './hash.js';
import { objectKind } from './kinds.js';

/**
 * Gives equal values one representative, so that a plain `Map` or `Set` of representatives has Quern's equality. A
 * value that is no object and not missing always stands for itself.
 * @example
 * const keys = new Keys();
 * keys.canonical([1]) === keys.canonical([1]); // true
 */
export class Keys {
  private sawMissing = false;
  private missing: null | undefined = undefined;
  private dates: Map<number, object> | undefined = undefined;
  /** By hash. A value whose hash is taken goes under the next free number. */
  private containers: Map<number, object> | undefined = undefined;

  /** The first value seen that equals this one, which is remembered if it is new. */
  canonical(value: unknown): unknown {
    return typeof value === 'object' || value === undefined ? this.look(value, true) : value;
  }

  /** The first value seen that equals this one, or else the value itself, which is not remembered. */
  find(value: unknown): unknown {
    return typeof value === 'object' || value === undefined ? this.look(value, false) : value;
  }

  private look(value: object | null | undefined, remember: boolean): unknown {
    if (isMissing(value)) return this.lookForMissing(value, remember);
    const kind = objectKind(value);
    if (kind === 'other') return value;
    return kind === 'date' ? this.lookForDate(value as Date, remember) : this.lookForContainer(value, remember);
  }

  private lookForMissing(value: null | undefined, remember: boolean): unknown {
    if (this.sawMissing) return this.missing;
    this.sawMissing = remember;
    this.missing = value;
    return value;
  }

  private lookForDate(date: Date, remember: boolean): unknown {
    this.dates ??= new Map();
    const time = date.getTime();
    const known = this.dates.get(time);
    if (known === undefined && remember) this.dates.set(time, date);
    return known ?? date;
  }

  private lookForContainer(value: object, remember: boolean): unknown {
    if (this.containers === undefined && !remember) return value;
    this.containers ??= new Map();
    for (let slot = hashOf(value); ; slot++) {
      const known = this.containers.get(slot);
      if (known === undefined) {
        if (remember) this.containers.set(slot, value);
        return value;
      }
      if (equals(known, value)) return known;
    }
  }
}

/**
 * A map with Quern's equality.
 * @example
 * const sizes = new KeyedMap<number>();
 * sizes.set(['a', 1], 5);
 * sizes.get(['a', 1]); // 5
 */
export class KeyedMap<Value> {
  /** The entries in first-seen order, each under the first of its equal keys. */
  readonly map = new Map<unknown, Value>();
  private readonly keys = new Keys();

  get size(): number {
    return this.map.size;
  }

  get(key: unknown): Value | undefined {
    return this.map.get(this.keys.find(key));
  }

  has(key: unknown): boolean {
    return this.map.has(this.keys.find(key));
  }

  set(key: unknown, value: Value): void {
    this.map.set(this.keys.canonical(key), value);
  }
}

/**
 * A set with Quern's equality.
 * @example
 * const seen = new KeyedSet();
 * seen.add(new Date(0)); // true
 * seen.add(new Date(0)); // false
 */
export class KeyedSet {
  /** The first of each group of equal values, in first-seen order. */
  readonly set = new Set<unknown>();
  private readonly keys = new Keys();

  /** Adds a value, and says whether it was new. */
  add(value: unknown): boolean {
    const sizeBefore = this.set.size;
    return this.set.add(this.keys.canonical(value)).size > sizeBefore;
  }

  has(value: unknown): boolean {
    return this.set.has(this.keys.find(value));
  }

  /** Removes a value, and says whether it was there. */
  delete(value: unknown): boolean {
    return this.set.delete(this.keys.find(value));
  }
}

type Level = Map<unknown, unknown>;

/**
 * A map whose keys have `width` parts. It keeps no reference to a `parts` array, so a caller can reuse one.
 * @example
 * const routes = new CompoundMap<number>(2);
 * routes.set(['SFO', 'JFK'], 12);
 * routes.get(['SFO', 'JFK']); // 12
 */
export class CompoundMap<Value> {
  private readonly root: Level = new Map();
  private readonly keys = new Keys();
  private readonly last: number;

  constructor(width: number) {
    // A key of no parts is filed like a key of one missing part.
    this.last = Math.max(width - 1, 0);
  }

  get(parts: readonly unknown[]): Value | undefined {
    let level: Level | undefined = this.root;
    for (let index = 0; index < this.last; index++) {
      level = level.get(this.keys.find(parts[index])) as Level | undefined;
      if (level === undefined) return undefined;
    }
    return level.get(this.keys.find(parts[this.last])) as Value | undefined;
  }

  set(parts: readonly unknown[], value: Value): void {
    let level = this.root;
    for (let index = 0; index < this.last; index++) {
      const part = this.keys.canonical(parts[index]);
      let next = level.get(part) as Level | undefined;
      if (next === undefined) {
        next = new Map();
        level.set(part, next);
      }
      level = next;
    }
    level.set(this.keys.canonical(parts[this.last]), value);
  }
}

/**
 * Whether a join key can match anything: it is not missing, and has no missing part.
 * @example isMatchable(['SFO', null]) // false
 */
export function isMatchable(key: unknown): boolean {
  if (!Array.isArray(key)) return !isMissing(key);
  for (let index = 0; index < key.length; index++) {
    if (isMissing(key[index])) return false;
  }
  return true;
}
