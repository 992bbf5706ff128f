/** Long enough that a task's messages cost little, and short enough that rows flow and an early stop wastes little. */
const TARGET_MS = 20;
const MAX_GROWTH = 4;

/** What is known of an input. All sizes are in its own unit: rows or bytes. */
export interface SizeLimits {
  readonly workers: number;
  /** `Infinity` if it is endless or unknown. */
  readonly total: number;
  readonly least: number;
  readonly most: number;
  /** Set for a fold. Its parts then do not depend on timing, so that the last digits of a sum do not either. */
  readonly isFixed: boolean;
}

/**
 * Chooses the size of each part. A row may cost a nanosecond or a minute, so parts start small and follow the time
 * that tasks take. They shrink towards the end, so that the workers finish together.
 */
export class PartSizes {
  private timed = 1;

  constructor(private readonly limits: SizeLimits) {}

  /** The size of the part that starts at `position`. */
  next(position: number): number {
    const { workers, total, least, most, isFixed } = this.limits;
    const wanted = isFixed && Number.isFinite(total) ? total / (8 * workers) : this.timed;
    const nearEnd = Math.max((total - position) / (2 * workers), total / (64 * workers));
    const floor = Math.min(least, total / workers);
    return Math.min(Math.ceil(Math.max(Math.min(wanted, nearEnd, most), floor, 1)), total - position);
  }

  /** Takes note of a finished task. */
  record(size: number, milliseconds: number): void {
    this.timed = size * Math.min(MAX_GROWTH, TARGET_MS / milliseconds);
  }
}
