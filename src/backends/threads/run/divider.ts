import type { DividedRun } from '../../../feeds/division.js';
import type { InputPart, TableOutline } from '../transfer/messages.js';

/** A stage's input, cut into parts. */
export interface Divider {
  /** In rows, or in bytes for a file. `Infinity` if it is not known. */
  readonly total: number;
  /** The size of the largest part, in the same unit. */
  readonly maxSize: number;
  /** Set where small parts would cost more than they gain. */
  readonly minSize?: number;
  /** 1, or for a file a guess at the bytes of a row. */
  readonly unitsPerRow: number;
  /** The next part, of at most `size`, or `undefined` at the end. It is not called again until it has answered. */
  next(size: number): SizedPart | undefined | Promise<SizedPart | undefined>;
  /** Set for a file that workers read for themselves. */
  readonly file?: DividedRun;
  /** Set for a table that is sent by column. */
  readonly table?: TableOutline;
  close?(): Promise<unknown>;
}

/** A part, and its size in its divider's unit. */
export interface SizedPart {
  readonly part: InputPart;
  readonly size: number;
}
