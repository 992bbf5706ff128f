import type { QuernErrorCode } from '../errors.js';
import type { DividedRun, Division, Span, SpanProblem } from '../feeds/division.js';
import { FileError, type FilePlace } from '../files/file-error.js';
import type { ReadOptions } from '../files/options.js';
import { readBlocks } from '../files/text/blocks.js';
import { readJsonLines } from '../files/text/json-reader.js';
import { countLineEnds } from '../files/text/line-ends.js';
import { readLines, splittableStats } from '../files/text/line-reader.js';
import type { FileSettings } from '../files/text/settings.js';

/** What a worker needs to read a file. */
interface LineFile {
  readonly format: 'lines' | 'jsonLines';
  readonly settings: FileSettings;
}

/** A `FileError` as plain data. Its line counts from the start of its span. */
interface Problem {
  readonly code: QuernErrorCode;
  readonly place: FilePlace;
  readonly problem: string;
  readonly cause: unknown;
  readonly maySkip: boolean;
}

/**
 * Lets the workers of `parallel()` read a file for themselves, unless it is plainly compressed or not UTF-8.
 * @example divisionOf('lines', settings, { onError })
 */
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
      return dividedRun({ format, settings: { ...settings, inode: stats.ino } }, stats.size, { onError, onProgress });
    },
  };
}

function dividedRun(file: LineFile, bytes: number, { onError, onProgress }: ReadOptions): DividedRun {
  // Lines are counted only when there is a problem to place, and each stretch of the file once.
  let countedBytes = 0;
  let countedLines = 0;
  return {
    bytes,
    data: file,
    async report(found, span) {
      for await (const { text } of readBlocks(file.settings, {}, { start: countedBytes, end: span.start })) {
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

/**
 * What a worker calls to read the lines that start in a span.
 * @example for await (const found of readSpan({ format: 'lines', settings }, { start: 0, end: 1e6 })) console.log(found);
 */
export async function* readSpan({ format, settings }: LineFile, span: Span): AsyncGenerator<unknown[] | SpanProblem> {
  const items = format === 'lines' ? readLines(settings, {}, span) : readJsonLines(settings, {}, undefined, span);
  try {
    for await (const item of items) {
      yield item instanceof FileError ? problemOf(item, item.code !== 'FILE_AMBIGUOUS') : item;
    }
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    yield problemOf(error, false);
  }
}

function problemOf({ code, file, line, column, value, problem, cause }: FileError, maySkip: boolean): SpanProblem {
  return { problem: { code, place: { file, line, column, value }, problem, cause, maySkip } satisfies Problem };
}
