import type { Step } from '../step.js';

/** A longer query is planned afresh each time, rather than pushing all the others out of the cache. */
export const MAX_CACHED_STEPS = 500;

/** In units of about 100 bytes. When the cache outgrows this it starts again, empty. */
const CAPACITY = 150_000;

// Tokens that no part of a node can be equal to.
const OBJECT = Symbol('object');
const ARRAY = Symbol('array');
const END = Symbol('end');

/** What is known of the queries whose steps so far lead here. */
export class Shape<Entry> {
  entry: Entry | undefined = undefined;
  private branches: Map<unknown, Shape<Entry>> | undefined = undefined;
  // Most shapes have one branch, which then needs no Map.
  private latestToken: unknown = undefined;
  private latest: Shape<Entry> | undefined = undefined;

  // The same for steps that have a key. These are only ever strings, which V8 compares faster.
  private latestName = '';
  private latestKey = '';
  private latestKeyed: Shape<Entry> | undefined = undefined;

  branchOnKey(name: string, key: string, cache: ShapeCache<Entry>): Shape<Entry> {
    if (this.latestKeyed === undefined || name !== this.latestName || key !== this.latestKey) {
      this.latestKeyed = this.branch(name, cache).branch(key, cache);
      this.latestName = name;
      this.latestKey = key;
    }
    return this.latestKeyed;
  }

  branch(token: unknown, cache: ShapeCache<Entry>): Shape<Entry> {
    return this.latest !== undefined && token === this.latestToken ? this.latest : this.otherBranch(token, cache);
  }

  /** Follows every part of a node. */
  branchOn(part: unknown, cache: ShapeCache<Entry>): Shape<Entry> {
    if (typeof part !== 'object' || part === null) return this.branch(part, cache);
    let shape = this.branch(Array.isArray(part) ? ARRAY : OBJECT, cache);
    if (Array.isArray(part)) {
      for (const item of part) shape = shape.branchOn(item, cache);
    } else {
      for (const name in part) shape = shape.branch(name, cache).branchOn(part[name as keyof object], cache);
    }
    return shape.branch(END, cache);
  }

  private otherBranch(token: unknown, cache: ShapeCache<Entry>): Shape<Entry> {
    let next = this.branches?.get(token);
    if (next === undefined) {
      next = new Shape<Entry>();
      cache.charge(typeof token === 'string' ? 1 + token.length / 100 : 1);
      if (this.latest !== undefined) {
        this.branches ??= new Map([[this.latestToken, this.latest]]);
        this.branches.set(token, next);
      }
    }
    this.latestToken = token;
    this.latest = next;
    return next;
  }
}

/**
 * Finds what is known of a query by its operators, names and callback texts, never by its values. It is a tree with a
 * branch for each of those, so a look-up builds no key.
 */
export class ShapeCache<Entry> {
  private root = new Shape<Entry>();
  private weight = 0;

  /** Gives the query's shape, and appends its values to `args`. */
  find(root: Step, args: unknown[]): Shape<Entry> {
    if (this.weight > CAPACITY) {
      this.root = new Shape();
      this.weight = 0;
    }

    let shape = root.size > MAX_CACHED_STEPS ? undefined : this.root;
    let later: Step[] | undefined;
    for (let step: Step | undefined = root; step !== undefined; step = step.input ?? later?.pop()) {
      const { name, key, values, otherInputs }: Step = step;
      shape = key === undefined ? shape?.branchOn(step.node, this) : shape?.branchOnKey(name, key, this);
      for (let position = 0; position < values.length; position++) args.push(values[position]);
      if (otherInputs.length === 0) continue;

      shape = shape?.branch(otherInputs.length, this);
      later ??= [];
      for (const other of otherInputs.toReversed()) later.push(other);
    }
    return shape ?? new Shape();
  }

  /** Counts something that was stored against the capacity. */
  charge(weight: number): void {
    this.weight += weight;
  }
}
