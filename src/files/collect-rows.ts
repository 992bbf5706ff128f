import { isPromise } from '../values/kinds.js';
import type { Found } from './bad-rows.js';
import { FileError, type FilePlace } from './file-error.js';
import type { FinishRow } from './finish-row.js';

/** The lines or records of one piece of a file, which become rows as they are asked for. */
export interface PendingRows {
  readonly count: number;
  /** Gives the row, a `FileError` for a bad one, or `undefined` where there is none, as on a blank line. */
  rowAt(position: number): unknown;
  placeOf(position: number): FilePlace;
}

/** Makes and finishes the rows. It gives the good ones in runs, and each bad one in its place between those. */
export async function* collectRows(
  { count, rowAt, placeOf }: PendingRows,
  finish: FinishRow | undefined,
): AsyncGenerator<Found<unknown>> {
  let rows: unknown[] = [];
  let position = 0;
  // One closure serves every row, since the loop does not move on until a row is finished.
  const currentPlace = (): FilePlace => placeOf(position);
  for (; position < count; position++) {
    let row: unknown;
    try {
      row = rowAt(position);
      if (row === undefined) continue;
      if (finish !== undefined && !(row instanceof FileError)) {
        row = finish(row, currentPlace);
        if (isPromise(row)) row = await row;
      }
    } catch (error) {
      // A schema has thrown. The query may need only the rows above this one.
      yield rows;
      throw error;
    }
    if (row instanceof FileError) {
      yield rows;
      yield row;
      rows = [];
    } else {
      rows.push(row);
    }
  }
  yield rows;
}
