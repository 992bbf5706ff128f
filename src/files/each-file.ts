import { type Found, handleBadRows } from './bad-rows.js';
import { discardUnread, type Input, type InputFile } from './input/input.js';
import { withProgress } from './input/progress.js';
import type { ReadOptions } from './options.js';

/** One run over an input: the batches of good rows that `read` finds in each of its files in turn. */
export async function* readEachFile<Row>(
  input: Input,
  signal: AbortSignal | undefined,
  { onError, onProgress }: ReadOptions,
  read: (file: InputFile) => AsyncIterable<Found<Row>>,
): AsyncGenerator<Row[]> {
  const files = await input.files(signal);
  try {
    for (const file of withProgress(files, onProgress)) yield* handleBadRows(read(file), onError);
  } finally {
    discardUnread(files);
  }
}
