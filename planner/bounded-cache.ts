/**
 * A cache that holds at most `capacity` in total weight. It keeps two generations and drops the older one when the
 * newer is full, so entries in use survive and a hit costs one look-up.
 */
export class BoundedCache<Key, Value> {
  private recent = new Map<Key, Value>();
  private older = new Map<Key, Value>();
  private recentWeight = 0;

  constructor(
    private readonly capacity: number,
    private readonly weigh: (key: Key) => number = () => 1,
  ) {}

  getOrCreate(key: Key, create: (key: Key) => Value): Value {
    const hit = this.recent.get(key);
    if (hit !== undefined) return hit;

    const value = this.older.get(key) ?? create(key);
    const weight = this.weigh(key);
    if (weight > this.capacity / 2) return value;
    if (this.recentWeight + weight > this.capacity / 2) {
      this.older = this.recent;
      this.recent = new Map();
      this.recentWeight = 0;
    }
    this.recent.set(key, value);
    this.recentWeight += weight;
    return value;
  }
}
