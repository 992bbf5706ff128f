/** Long enough that a task's messages cost little, and short enough that rows flow and an early stop wastes little. */
const TARGET_MS = 20;
const MAX_GROWTH = 4;
const FIXED_PARTS_PER_WORKER = 8;
/** Parts stop shrinking at the size that would give each worker this many over the whole input. */
const MAX_TAPERED_PARTS_PER_WORKER = 64;

/** What is known of an input. All sizes are in its own unit: rows or bytes. */
export interface SizeLimits {
  readonly workers: number;
  /** `Infinity` if it is endless or unknown. */
  readonly total: number;
  readonly minSize: number;
  readonly maxSize: number;
  /** Set for a fold. Its parts then do not depend on timing, so that the last digits of a sum do not either. */
  readonly isFixed: boolean;
}

/**
 * Chooses the size of each part. A row may cost a nanosecond or a minute, so parts start small and follow the time
 * that tasks take. They shrink towards the end, so that the workers finish together.
 */
export class PartSizes {
  private sizeByTiming = 1;

  constructor(private readonly limits: SizeLimits) {}

  /** The size of the part that starts at `position`. */
  next(position: number): number {
    const { workers, total, minSize, maxSize, isFixed } = this.limits;
    const remaining = total - position;
    const wanted = isFixed && Number.isFinite(total) ? total / (FIXED_PARTS_PER_WORKER * workers) : this.sizeByTiming;
    const tapered = Math.max(remaining / (2 * workers), total / (MAX_TAPERED_PARTS_PER_WORKER * workers));
    const capped = Math.min(wanted, tapered, maxSize);
    // The least size gives way where it would leave a worker without a part.
    const floor = Math.max(Math.min(minSize, total / workers), 1);
    return Math.min(Math.ceil(Math.max(capped, floor)), remaining);
  }

  /** Takes note of a finished task. */
  record(size: number, milliseconds: number): void {
    this.sizeByTiming = size * Math.min(MAX_GROWTH, TARGET_MS / milliseconds);
  }
}
