import { Keys, standsForItself, tooManyKeys } from './keys.js';
import { TextCache } from './text-cache.js';
import { comparedAs } from './value-objects.js';

/** The most entries that V8 lets a `Map` or `Set` have. */
const MAX_ENTRIES = 2 ** 24;

/** A map with fewer keys is as quick as a cache. */
const MIN_KEYS_TO_CACHE = 8;

/** How often text keys are found before a cache is tried. The wait grows each time that one does not pay. */
const FIRST_WAIT = 3000;

/** Throws Quern's own error, in place of V8's, before a `Map` of this size is made. */
export function checkMapSize(entries: number): void {
  if (entries > MAX_ENTRIES) throw tooManyKeys(MAX_ENTRIES);
}

/** A map with Quern's equality. */
export class KeyedMap<Value> {
  /** The entries in first-seen order, each under the first of its equal keys. Change them only through `set`. */
  readonly map = new Map<unknown, Value>();
  /** Made when it is first needed, since there may be a map for every group. */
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
    if (this.map.size === MAX_ENTRIES && !this.has(key)) throw tooManyKeys(MAX_ENTRIES);
    if (standsForItself(key) && !this.hasStandIns) {
      if (typeof key === 'string' && key.length >= 2) this.cache?.forget(key);
      this.map.set(key, value);
    } else {
      this.map.set(this.canonical(key), value);
    }
  }

  /** The value under a key, which is `value` if the key is new. A key that is an object is hashed only once. */
  getOrSet(key: unknown, value: Value): Value {
    if (this.map.size === MAX_ENTRIES && !this.has(key)) throw tooManyKeys(MAX_ENTRIES);
    const first = this.canonical(key);
    const known = this.map.get(first);
    if (known === undefined) this.map.set(first, value);
    return known ?? value;
  }

  private canonical(key: unknown): unknown {
    this.keys ??= new Keys(this.map);
    const first = this.keys.canonical(key);
    this.hasStandIns = this.keys.hasStandIns;
    return first;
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

/** A set with Quern's equality. */
export class KeyedSet {
  /** The first of each group of equal values, in first-seen order. */
  readonly set = new Set<unknown>();
  private readonly keys = new Keys(this.set);

  /** Adds a value, and says whether it was new. */
  add(value: unknown): boolean {
    const sizeBefore = this.set.size;
    if (sizeBefore === MAX_ENTRIES && !this.has(value)) throw tooManyKeys(MAX_ENTRIES);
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
