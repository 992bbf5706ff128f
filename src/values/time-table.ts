import { DoubleTable } from './double-table.js';
import { DAY } from './milliseconds.js';

/** A power of two, and about eleven years. */
const SLOTS = 4096;

/**
 * A `DoubleTable` for times. Keys that repeat are mostly days or months, so each day also keeps the last key that was
 * found in it. That spares them the collisions of a hash table, which cost more than all else in a look-up.
 */
export class TimeTable {
  private readonly table = new DoubleTable();
  /** A time and its number for each slot. There may be a table for every group, so this waits until it will pay. */
  private lastOfDay: Float64Array | undefined = undefined;
  private repeats = 0;

  get(time: number): number {
    return this.table.get(time);
  }

  getOrSet(time: number, number: number): number {
    const { lastOfDay } = this;
    const at = (Math.floor(time / DAY) & (SLOTS - 1)) << 1;
    if (lastOfDay !== undefined && lastOfDay[at] === time) return (lastOfDay[at + 1] as number) | 0;
    const found = this.table.getOrSet(time, number);
    if (found !== number) this.remember(at, time, found);
    return found;
  }

  private remember(at: number, time: number, number: number): void {
    if (this.lastOfDay === undefined && ++this.repeats < SLOTS) return;
    this.lastOfDay ??= new Float64Array(2 * SLOTS).fill(Number.NaN);
    this.lastOfDay[at] = time;
    this.lastOfDay[at + 1] = number;
  }
}
