import { FileError } from './file-error.js';
import type { ReadOptions } from './options.js';

/** What a reader finds, in the file's order: a run of good rows, or one bad row that may be skipped. */
export type Found<Row> = Row[] | FileError;

/** Passes on the good rows, and throws or reports each bad one only when the rows after it are asked for. */
export async function* handleBadRows<Row>(
  found: AsyncIterable<Found<Row>>,
  onError: ReadOptions['onError'],
): AsyncGenerator<Row[]> {
  for await (const item of found) {
    if (!(item instanceof FileError)) {
      if (item.length > 0) yield item;
    } else if (onError === undefined || item.code === 'FILE_AMBIGUOUS') {
      // An ambiguous row is not a bad one. Skipping such rows would drop, say, the first twelve days of each month.
      throw item;
    } else {
      await onError(item);
    }
  }
}
