/** What a table of numbers gives for a key that it does not have. */
export const NOT_FOUND = -1;

/** Keys index an array directly while their range is at most this many times their count, plus `FREE_PLACES`. */
const MAX_PLACES_PER_KEY = 8;
const FREE_PLACES = 1024;

const NO_PLACES = new Int32Array(0);

/**
 * A number for each of some 32-bit integers. Keys that lie close together, as ids and dictionary codes do, index an array.
 * The others are hashed. Both hold the number plus one, so that zero is an empty place.
 */
export class IntegerTable {
  private direct = NO_PLACES;
  /** The key of `direct[0]`. */
  private base = 0;

  /** A key and its number for each slot. */
  private slots = new Int32Array(16);
  /** A hash shifted right by this is the index of a slot, so there are 2 ** (32 - shift) slots. */
  private shift = 29;
  private hashed = 0;

  private size = 0;
  private least = 0;
  private greatest = 0;

  get(key: number): number {
    const place = (key - this.base) | 0;
    if (place >= 0 && place < this.direct.length) return (this.direct[place] as number) - 1;
    return (this.slots[this.slotOf(key) + 1] as number) - 1;
  }

  /** The key must be new. */
  set(key: number, number: number): void {
    if (this.size === 0 || key < this.least) this.least = key;
    if (this.size === 0 || key > this.greatest) this.greatest = key;
    this.size++;
    this.put(key, number + 1);
    if (this.hashed * 4 > this.slots.length) this.grow();
  }

  private put(key: number, entry: number): void {
    const place = (key - this.base) | 0;
    if (place >= 0 && place < this.direct.length) {
      this.direct[place] = entry;
    } else {
      const slot = this.slotOf(key);
      this.slots[slot] = key;
      this.slots[slot + 1] = entry;
      this.hashed++;
    }
  }

  /** The slot that has the key, or else the empty one where it belongs. */
  private slotOf(key: number): number {
    const { slots } = this;
    let slot = (Math.imul(key ^ (key >>> 15), 0x9e3779b1) >>> this.shift) << 1;
    while (slots[slot] !== key && slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    const { slots, least, greatest } = this;
    const range = greatest - least + 1;
    if (range <= this.size * MAX_PLACES_PER_KEY + FREE_PLACES) this.widen(range);
    else this.shift--;
    this.slots = new Int32Array(2 << (32 - this.shift));
    this.hashed = 0;
    for (let slot = 0; slot < slots.length; slot += 2) {
      if (slots[slot + 1] !== 0) this.put(slots[slot] as number, slots[slot + 1] as number);
    }
  }

  /** Makes `direct` cover every key so far, with room on both sides so that it is seldom made again. */
  private widen(range: number): void {
    const { direct, base, least } = this;
    const room = Math.ceil(range / 2);
    this.base = Math.max(least - room, least < 0 ? -(2 ** 31) : 0);
    this.direct = new Int32Array(range + 2 * room);
    this.shift = 29;
    // Only the places of keys are copied: the old room may reach past the new.
    const start = Math.max(least - base, 0);
    const kept = direct.subarray(start, Math.max(this.greatest - base + 1, start));
    if (kept.length > 0) this.direct.set(kept, base + start - this.base);
  }
}
