/** A power of two, and about eleven years. */
const SLOTS = 4096;

/** Remembers a number for each of some days. A look-up is a few instructions, with no branch that is hard to predict. */
export class DayCache {
  /** A day, and then its number, for each slot. */
  private readonly slots = new Float64Array(2 * SLOTS).fill(Number.NaN);

  constructor(private readonly compute: (day: number) => number) {}

  get(day: number): number {
    const at = (day & (SLOTS - 1)) << 1;
    if (this.slots[at] !== day) this.fill(at, day);
    return this.slots[at + 1] as number;
  }

  private fill(at: number, day: number): void {
    this.slots[at + 1] = this.compute(day);
    this.slots[at] = day;
  }
}
