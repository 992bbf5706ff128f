import { Keys, standsForItself } from './keys.js';
import { TextCache } from './text-cache.js';
import { comparedAs } from './value-objects.js';

/** A map with fewer keys is as quick as a cache. */
const MIN_KEYS_TO_CACHE = 8;

/** How often text keys are found before a cache is tried. The wait grows each time that one does not pay. */
const FIRST_WAIT = 3000;

/**
 * A map with Quern's equality.
 * @example
 * const sizes = new KeyedMap<number>();
 * sizes.set(['a', 1], 5);
 * sizes.get(['a', 1]); // 5
 */
export class KeyedMap<Value> {
  /** The entries in first-seen order, each under the first of its equal keys. Change them only through `set`. */
  readonly map = new Map<unknown, Value>();
  /** Made when it is first needed, since a compound key has a map for each value of its first part. */
  private keys: Keys | undefined = undefined;
  private hasStandIns = false;

  private cache: TextCache<Value> | undefined = undefined;
  private textFinds = 0;
  private wait = FIRST_WAIT;

  get size(): number {
    return this.map.size;
  }

  get(key: unknown): Value | undefined {
    if (typeof key !== 'string' || key.length < 2 || this.hasStandIns) return this.map.get(this.find(key));
    const { cache } = this;
    return cache !== undefined && cache.credit >= 0 ? cache.get(key) : this.getUncached(key);
  }

  has(key: unknown): boolean {
    return this.map.has(this.find(key));
  }

  set(key: unknown, value: Value): void {
    if (standsForItself(key) && !this.hasStandIns) {
      if (typeof key === 'string' && key.length >= 2) this.cache?.forget(key);
      this.map.set(key, value);
    } else {
      this.keys ??= new Keys(this.map);
      this.map.set(this.keys.canonical(key), value);
      this.hasStandIns = this.keys.hasStandIns;
    }
  }

  private find(key: unknown): unknown {
    if (this.keys !== undefined) return this.keys.find(key);
    // Only primitives have been set, and a value object may equal one.
    return typeof key === 'object' ? comparedAs(key) : key;
  }

  private getUncached(key: string): Value | undefined {
    this.cache = undefined;
    const value = this.map.get(key);
    if (value !== undefined && ++this.textFinds >= this.wait) {
      this.wait *= 4;
      if (this.map.size >= MIN_KEYS_TO_CACHE) this.cache = new TextCache(this.map);
    }
    return value;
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
  private readonly keys = new Keys(this.set);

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

type Level = KeyedMap<unknown>;

/**
 * A map whose keys have `width` parts. It keeps no reference to a `parts` array, so a caller can reuse one.
 * @example
 * const routes = new CompoundMap<number>(2);
 * routes.set(['SFO', 'JFK'], 12);
 * routes.get(['SFO', 'JFK']); // 12
 */
export class CompoundMap<Value> {
  private readonly root: Level = new KeyedMap();
  private readonly last: number;

  constructor(width: number) {
    // A key of no parts is filed like a key of one missing part.
    this.last = Math.max(width - 1, 0);
  }

  get(parts: readonly unknown[]): Value | undefined {
    let level: Level | undefined = this.root;
    for (let index = 0; index < this.last; index++) {
      level = level.get(parts[index]) as Level | undefined;
      if (level === undefined) return undefined;
    }
    return level.get(parts[this.last]) as Value | undefined;
  }

  set(parts: readonly unknown[], value: Value): void {
    let level = this.root;
    for (let index = 0; index < this.last; index++) {
      let next = level.get(parts[index]) as Level | undefined;
      if (next === undefined) {
        next = new KeyedMap();
        level.set(parts[index], next);
      }
      level = next;
    }
    level.set(parts[this.last], value);
  }
}
