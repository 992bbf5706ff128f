import type { Step } from '../step.js';

/** A longer query is planned afresh each time, rather than pushing all the others out of the cache. */
const MAX_CACHED_STEPS = 500;

/** In units of about 100 bytes. When the cache outgrows this it starts again, empty. */
const CAPACITY = 100_000;
const BRANCH_WEIGHT = 3;

/** What is known of the queries whose steps so far lead here. */
export class Shape<Entry> {
  entry: Entry | undefined = undefined;
  private branches: Map<string, Shape<Entry>> | undefined = undefined;
  // Most shapes have one branch. Comparing with its key is also cheaper than hashing a fresh callback text.
  private latestKey: string | undefined = undefined;
  private latest: Shape<Entry> | undefined = undefined;

  branch(key: string, cache: ShapeCache<Entry>): Shape<Entry> {
    if (key === this.latestKey) return this.latest as Shape<Entry>;

    let next = this.branches?.get(key);
    if (next === undefined) {
      next = new Shape<Entry>();
      cache.charge(BRANCH_WEIGHT + key.length / 100);
      if (this.latest !== undefined) {
        this.branches ??= new Map([[this.latestKey as string, this.latest]]);
        this.branches.set(key, next);
      }
    }
    this.latestKey = key;
    this.latest = next;
    return next;
  }
}

/**
 * Finds what is known of a query by its operators, names and callback texts, never by its values. It is a tree with a
 * branch for each step, so a look-up builds no key.
 * @example const shape = cache.find(root, args); shape.entry ??= plan(root);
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
    return this.follow(root.size > MAX_CACHED_STEPS ? undefined : this.root, root, args) ?? new Shape();
  }

  /** Counts something that was stored against the capacity. */
  charge(weight: number): void {
    this.weight += weight;
  }

  private follow(start: Shape<Entry> | undefined, root: Step, args: unknown[]): Shape<Entry> | undefined {
    let shape = start;
    let later: Step[] | undefined;
    for (let step: Step | undefined = root; step !== undefined; step = step.inputs[0] ?? later?.pop()) {
      const { values, inputs }: Step = step;
      shape = shape?.branch(step.node.step, this).branch(step.key, this);
      for (let position = 0; position < values.length; position++) args.push(values[position]);
      if (inputs.length < 2) continue;

      shape = shape?.branch(String(inputs.length), this);
      later ??= [];
      for (let position = inputs.length - 1; position > 0; position--) later.push(inputs[position] as Step);
    }
    return shape;
  }
}
