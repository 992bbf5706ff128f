/** Eight slots a key keep clashes rare. At the most, the table takes 64 kB. */
const SLOTS_PER_KEY = 8;
const MAX_SLOT_BITS = 12;

/** A miss costs about as much as this many hits save. */
const MISS_COST = 3;

/**
 * The text keys of a map that were found last, each in a slot chosen by four of its characters. A `Map` hashes every
 * character of a string that is new to it, and compares the text of other keys on its way, which takes two to three
 * times as long. Keys that clash just take each other's place, so the map remains the truth.
 */
export class TextCache<Value> {
  /** What it has saved so far. Below zero, the keys are too many or too alike, and it should be dropped. */
  credit: number;

  /** A key and its value for each slot. */
  private readonly slots: unknown[];
  private readonly shift: number;

  constructor(private readonly map: ReadonlyMap<unknown, Value>) {
    const bits = Math.min(MAX_SLOT_BITS, Math.ceil(Math.log2(SLOTS_PER_KEY * map.size)));
    this.slots = new Array<unknown>(2 << bits).fill('');
    this.shift = 32 - bits;
    // Enough for each key's first miss.
    this.credit = (MISS_COST << bits) >> 2;
  }

  /** The key must have two characters or more. */
  get(key: string): Value | undefined {
    const slot = this.slotOf(key);
    if (this.slots[slot] !== key) return this.miss(key, slot);
    this.credit++;
    return this.slots[slot + 1] as Value;
  }

  /** Call this when a key's value changes. */
  forget(key: string): void {
    this.slots[this.slotOf(key)] = '';
  }

  private miss(key: string, slot: number): Value | undefined {
    this.credit -= MISS_COST;
    const value = this.map.get(key);
    // An absent key is not kept, since it may be a slice that holds a much longer text in memory.
    if (value !== undefined) {
      this.slots[slot] = key;
      this.slots[slot + 1] = value;
    }
    return value;
  }

  private slotOf(key: string): number {
    const { length } = key;
    const start = key.charCodeAt(0) ^ (key.charCodeAt(length >> 1) << 7);
    const end = key.charCodeAt(length - 2) ^ (key.charCodeAt(length - 1) << 7);
    return (Math.imul(start ^ (end << 14) ^ (length << 27), 0x9e3779b1) >>> this.shift) << 1;
  }
}
