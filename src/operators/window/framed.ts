import type { Frames } from './frames.js';

/** Rows, their order in the window, and frames over that order. Every row is in at least one frame. */
export interface Framed {
  readonly rows: readonly unknown[];
  /** The index in `rows` of the row at each position. */
  readonly order: Int32Array;
  readonly frames: Frames;
}

/** The numbers from 0 up to `length`. */
export function indexesBelow(length: number): Int32Array {
  const indexes = new Int32Array(length);
  for (let index = 0; index < length; index++) indexes[index] = index;
  return indexes;
}

/** Whether some row is in more than one frame. */
export function overlaps({ starts, ends }: Frames): boolean {
  for (let frame = 1; frame < starts.length; frame++) {
    if ((starts[frame] as number) < (ends[frame - 1] as number)) return true;
  }
  return false;
}

/** Drops repeated frames, taking all empty ones as the same. `frameOfRow` says which of those left each row has. */
export function distinctFrames(given: Frames): { frames: Frames; frameOfRow: Int32Array } {
  const { length } = given.targets;
  const [starts, ends, frameOfRow] = [new Int32Array(length), new Int32Array(length), new Int32Array(length)];
  let count = 0;
  let empty = -1;
  for (let frame = 0; frame < length; frame++) {
    const start = given.starts[frame] as number;
    const end = given.ends[frame] as number;
    const isNew = start === end ? empty < 0 : count === 0 || start !== starts[count - 1] || end !== ends[count - 1];
    if (isNew) {
      if (start === end) empty = count;
      starts[count] = start;
      ends[count++] = end;
    }
    frameOfRow[given.targets[frame] as number] = start === end ? empty : count - 1;
  }
  const frames = { starts: starts.subarray(0, count), ends: ends.subarray(0, count), targets: indexesBelow(count) };
  return { frames, frameOfRow };
}

/** The same frames after rows were dropped or expanded. What was at a position now begins at `moved[position]`. */
export function movedFrames({ starts, ends, targets }: Frames, moved: Int32Array): Frames {
  const move = (positions: Int32Array): Int32Array => {
    const result = new Int32Array(positions.length);
    for (let frame = 0; frame < result.length; frame++) result[frame] = moved[positions[frame] as number] as number;
    return result;
  };
  return { starts: move(starts), ends: move(ends), targets };
}

/** The same frames, with only the rows that pass a test. It is asked once for each row, in the order of `rows`. */
export function keeping(framed: Framed, keeps: (row: unknown, index: number) => unknown): Framed {
  const { rows, order, frames } = framed;
  let kept = 0;
  const newIndexes = new Int32Array(rows.length);
  for (let index = 0; index < rows.length; index++) {
    newIndexes[index] = keeps(rows[index], index) ? kept++ : -1;
  }
  if (kept === rows.length) return framed;

  const keptRows = new Array<unknown>(kept);
  for (let index = 0, count = 0; index < rows.length; index++) {
    if ((newIndexes[index] as number) >= 0) keptRows[count++] = rows[index];
  }

  const keptOrder = new Int32Array(kept);
  const keptBefore = new Int32Array(order.length + 1);
  for (let position = 0, count = 0; position < order.length; position++) {
    const index = newIndexes[order[position] as number] as number;
    if (index >= 0) keptOrder[count++] = index;
    keptBefore[position + 1] = count;
  }
  return { rows: keptRows, order: keptOrder, frames: movedFrames(frames, keptBefore) };
}

/** Drops the rows that are in no frame, so that no selector runs, or fails, on a row that nothing collects. */
export function framedRows(rows: readonly unknown[], order: Int32Array, frames: Frames): Framed {
  const { starts, ends } = frames;
  const isUnseen = new Uint8Array(rows.length);
  let reached = 0;
  for (let frame = 0; frame <= starts.length; frame++) {
    const start = frame < starts.length ? (starts[frame] as number) : order.length;
    for (; reached < start; reached++) isUnseen[order[reached] as number] = 1;
    if (frame < starts.length) reached = ends[frame] as number;
  }
  const framed = { rows, order, frames };
  return isUnseen.includes(1) ? keeping(framed, (_row, index) => isUnseen[index] === 0) : framed;
}
