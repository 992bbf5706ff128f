import type { Found } from '../bad-rows.js';
import type { TextBlock } from './blocks.js';
import { detach } from './detach.js';
import { damageError, isDamaged } from './encoding.js';
import { splitLines } from './line-ends.js';
import type { FileSettings } from './settings.js';

/** Reads the lines of a file, or of a range of one. It imports nothing of the query engine. */
export async function* readLines(
  blocks: AsyncIterable<TextBlock>,
  settings: FileSettings,
): AsyncGenerator<Found<string>> {
  for await (const { text, firstLine, damaged } of blocks) {
    const lines = splitLines(text).map(detach);
    let from = 0;
    if (damaged) {
      for (const [index, line] of lines.entries()) {
        if (!isDamaged(line)) continue;
        yield lines.slice(from, index);
        yield damageError(settings, { line: firstLine + index, raw: line }, line);
        from = index + 1;
      }
    }
    yield from === 0 ? lines : lines.slice(from);
  }
}
