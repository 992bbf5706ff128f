import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { QuernErrorCode } from '../errors.js';
import type { DividedRun, Division, Span, SpanProblem } from '../feeds/division.js';
import { FileError, type FilePlace } from '../files/file-error.js';
import type { ReadOptions } from '../files/options.js';
import { readBlocksInRange, type TextBlock } from '../files/text/blocks.js';
import { encodingOf, SIGNATURE_BYTES } from '../files/text/encoding.js';
import { isGzip } from '../files/text/gunzip.js';
import { readJsonLines } from '../files/text/json-reader.js';
import { countLineEnds } from '../files/text/line-ends.js';
import { readLines } from '../files/text/line-reader.js';
import type { FileSettings } from '../files/text/settings.js';
import { readBytes } from './disk-file.js';

/** What a worker needs to read a file. */
interface LineFile {
  readonly format: 'lines' | 'jsonLines';
  readonly settings: FileSettings;
  readonly inode?: number;
}

/** A `FileError` as plain data. Its line counts from the start of its span. */
interface Problem {
  readonly code: QuernErrorCode;
  readonly place: FilePlace;
  readonly problem: string;
  readonly cause: unknown;
  readonly maySkip: boolean;
}

/** Lets the workers of `parallel()` read a file for themselves, unless it is plainly compressed or not UTF-8. */
export function divisionOf(
  format: LineFile['format'],
  settings: FileSettings,
  hooks: ReadOptions,
): Division | undefined {
  if (settings.file.endsWith('.gz') || (settings.encoding ?? 'utf-8') !== 'utf-8') return undefined;
  const { onError, onProgress } = hooks;
  return {
    module: 'node/line-spans.js',
    async start() {
      const stats = await splittableStats(settings);
      // The files of /proc have content and a size of 0.
      if (!stats?.size) return undefined;
      return dividedRun({ format, settings, inode: stats.ino }, stats.size, { onError, onProgress });
    },
  };
}

/**
 * A file's stats if it can be read by ranges, which takes a regular file of uncompressed UTF-8.
 * A file that cannot be read has none, so that reading it whole reports why.
 */
export async function splittableStats(settings: FileSettings): Promise<Stats | undefined> {
  try {
    const stats = await stat(settings.file);
    if (!stats.isFile()) return undefined;
    for await (const head of readBytes(settings.file, { chunkBytes: SIGNATURE_BYTES })) {
      return !isGzip(head) && encodingOf(head, settings) === 'utf-8' ? stats : undefined;
    }
    return stats;
  } catch {
    return undefined;
  }
}

function blocksIn({ settings, inode }: LineFile, span: Span): AsyncGenerator<TextBlock> {
  const { file, chunkBytes } = settings;
  return readBlocksInRange((start) => readBytes(file, { chunkBytes, start, inode }), settings, span);
}

function dividedRun(file: LineFile, bytes: number, { onError, onProgress }: ReadOptions): DividedRun {
  // Lines are counted only when there is a problem to place, and each stretch of the file once.
  let countedBytes = 0;
  let countedLines = 0;
  return {
    bytes,
    data: file,
    async report(found, span) {
      for await (const { text } of blocksIn(file, { start: countedBytes, end: span.start })) {
        countedLines += countLineEnds(text);
      }
      countedBytes = span.start;

      const { code, place, problem, cause, maySkip } = found as Problem;
      const line = place.line === undefined ? undefined : countedLines + place.line;
      const error = new FileError(code, { ...place, line }, problem, cause === undefined ? undefined : { cause });
      if (onError === undefined || !maySkip) throw error;
      await onError(error);
    },
    finished: ({ end }) => onProgress?.({ bytesRead: end, totalBytes: bytes }),
  };
}

/** What a worker calls to read the lines that start in a span. */
export async function* readSpan(file: LineFile, span: Span): AsyncGenerator<unknown[] | SpanProblem> {
  const { format, settings } = file;
  const blocks = blocksIn(file, span);
  const items =
    format === 'lines' ? readLines(blocks, settings) : readJsonLines(blocks, settings, {}, span.start === 0);
  try {
    for await (const item of items) {
      yield item instanceof FileError ? problemOf(item, item.code !== 'FILE_AMBIGUOUS') : item;
    }
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    yield problemOf(error, false);
  }
}

function problemOf({ code, file, line, column, value, raw, problem, cause }: FileError, maySkip: boolean): SpanProblem {
  return { problem: { code, place: { file, line, column, value, raw }, problem, cause, maySkip } satisfies Problem };
}
