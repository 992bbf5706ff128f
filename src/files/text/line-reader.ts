import type { Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import type { Found } from '../bad-rows.js';
import { type ByteRange, readBlocks } from './blocks.js';
import { detach } from './detach.js';
import { damageError, encodingOf, isDamaged, SIGNATURE_BYTES } from './encoding.js';
import { isGzip } from './gunzip.js';
import { splitLines } from './line-ends.js';
import type { FileSettings, ReadRun } from './settings.js';

/**
 * Reads the lines of a file, or of a range of one that has `splittableStats`. It imports nothing of the query engine.
 * @example for await (const found of readLines(settings, {}, { start: 0, end: 1_000_000 })) console.log(found);
 */
export async function* readLines(
  settings: FileSettings,
  run: ReadRun,
  range?: ByteRange,
): AsyncGenerator<Found<string>> {
  for await (const { text, firstLine, damaged } of readBlocks(settings, run, range)) {
    const lines = splitLines(text).map(detach);
    let from = 0;
    if (damaged) {
      for (const [index, line] of lines.entries()) {
        if (!isDamaged(line)) continue;
        yield lines.slice(from, index);
        yield damageError(settings, firstLine + index, line);
        from = index + 1;
      }
    }
    yield from === 0 ? lines : lines.slice(from);
  }
}

/**
 * A file's stats if it can be read by ranges, which takes a regular file of uncompressed UTF-8.
 * A file that cannot be read has none, so that reading it whole reports why.
 * @example const stats = await splittableStats(settings); // undefined for access.log.gz
 */
export async function splittableStats(settings: FileSettings): Promise<Stats | undefined> {
  try {
    const stats = await stat(settings.file);
    if (!stats.isFile()) return undefined;
    const handle = await open(settings.file, 'r');
    try {
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(SIGNATURE_BYTES), 0, SIGNATURE_BYTES, 0);
      const head = buffer.subarray(0, bytesRead);
      return !isGzip(head) && encodingOf(head, settings) === 'utf-8' ? stats : undefined;
    } finally {
      await handle.close();
    }
  } catch {
    return undefined;
  }
}
