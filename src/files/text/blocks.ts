import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import { joinBytes } from '../input/bytes.js';
import type { InputFile } from '../input/input.js';
import { lookAhead } from '../look-ahead.js';
import { decodeDamaged, decodeUtf8, encodingOf, isSignatureWhole, SIGNATURE_BYTES, toUtf8 } from './encoding.js';
import { isGzip, webGunzip } from './gunzip.js';
import { CR, countLineEnds, LF, skipLineEnds, splitLines } from './line-ends.js';
import type { FileSettings, TextSettings } from './settings.js';

/** Some whole lines of a file. */
export interface TextBlock {
  /** It ends in a line end, even where the file does not. */
  readonly text: string;
  readonly firstLine: number;
  /** Whether some of the text may be `isDamaged`. */
  readonly damaged: boolean;
  /** Whether the last line end was added here. */
  readonly unterminated: boolean;
}

/** The lines that start at or after the byte `start`, and before `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

const MAX_BYTES_PER_UNIT = 3;
const SHOWN_LENGTH = 200;

/** Reads a file as blocks of whole lines, whatever its compression, encoding and line ends. */
export async function* readBlocks(
  file: InputFile,
  textSettings: TextSettings,
  signal: AbortSignal | undefined,
): AsyncGenerator<TextBlock> {
  const settings = { ...textSettings, file: file.name };
  const bytes = file.chunks(settings.chunkBytes, signal);
  let inflated: AsyncGenerator<Uint8Array> | undefined;
  try {
    let [head, chunks] = await peek(bytes);
    if (isGzip(head)) {
      inflated = (file.gunzip ?? webGunzip)(chunks, settings.file);
      [head, chunks] = await peek(inflated);
    }
    const encoding = encodingOf(head, settings);
    yield* decodeBlocks(wholeLines(encoding === 'utf-8' ? chunks : toUtf8(chunks, encoding), settings), settings, true);
  } finally {
    await inflated?.return(undefined);
    await bytes.return(undefined);
  }
}

/** The same for a range of uncompressed UTF-8. Its lines are counted from its own first one. */
export async function* readBlocksInRange(
  bytesFrom: (start: number) => AsyncIterable<Uint8Array>,
  settings: FileSettings,
  range: ByteRange,
): AsyncGenerator<TextBlock> {
  if (range.start >= range.end) return;
  // The byte before a range tells whether a line starts at its first byte.
  const bytes = bytesFrom(Math.max(range.start - 1, 0));
  yield* decodeBlocks(keepRange(wholeLines(bytes, settings), range), settings, range.start === 0);
}

async function peek(
  chunks: AsyncGenerator<Uint8Array>,
): Promise<[head: Uint8Array, chunks: AsyncGenerator<Uint8Array>]> {
  let head: Uint8Array = new Uint8Array();
  const { items } = await lookAhead(chunks, (chunk) => {
    head = joinBytes([head, chunk.subarray(0, SIGNATURE_BYTES)]);
    return isSignatureWhole(head);
  });
  return [head, items];
}

/** Cuts chunks anew at line ends. It stops at a line that is sure to be too long, with enough of it to show that. */
async function* wholeLines(chunks: AsyncIterable<Uint8Array>, settings: FileSettings): AsyncGenerator<Uint8Array> {
  // The spare units allow for a byte order mark, a held CR and a character cut short.
  const maxHeldBytes = (settings.maxLineLength + 3) * MAX_BYTES_PER_UNIT;
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    const end = endOfLastLine(chunk);
    if (end > 0 || held.at(-1)?.at(-1) === CR) {
      yield joinBytes([...held, chunk.subarray(0, end)]);
      held = [];
      heldBytes = 0;
    }
    held.push(chunk.subarray(end));
    heldBytes += chunk.length - end;
    if (heldBytes > maxHeldBytes) break;
  }
  if (heldBytes > 0) yield joinBytes(held);
}

function endOfLastLine(chunk: Uint8Array): number {
  // A CR at the very end may be half of a CRLF.
  let end = chunk.at(-1) === CR ? chunk.length - 1 : chunk.length;
  while (end > 0 && chunk[end - 1] !== LF && chunk[end - 1] !== CR) end--;
  return end;
}

async function* keepRange(blocks: AsyncIterable<Uint8Array>, { start, end }: ByteRange): AsyncGenerator<Uint8Array> {
  let offset = Math.max(start - 1, 0);
  for await (const block of blocks) {
    const from = offset < start ? endOfLineAt(block, 0) : 0;
    const isLast = offset + block.length >= end;
    const to = isLast ? endOfLineAt(block, end - 1 - offset) : block.length;
    if (from < to) yield block.subarray(from, to);
    if (isLast) return;
    offset += block.length;
  }
}

function endOfLineAt(block: Uint8Array, index: number): number {
  let at = index;
  while (at < block.length && block[at] !== LF && block[at] !== CR) at++;
  return Math.min(block[at] === CR && block[at + 1] === LF ? at + 2 : at + 1, block.length);
}

async function* decodeBlocks(
  blocks: AsyncIterable<Uint8Array>,
  settings: FileSettings,
  atFileStart: boolean,
): AsyncGenerator<TextBlock> {
  const { maxLineLength } = settings;
  let firstLine = 1;
  for await (const bytes of blocks) {
    const valid = decodeUtf8(bytes);
    const damaged = valid === undefined;
    let text = valid ?? decodeDamaged(bytes);
    if (atFileStart && firstLine === 1 && text.startsWith('\uFEFF')) text = text.slice(1);
    if (text === '') continue;
    const unterminated = !text.endsWith('\n') && !text.endsWith('\r');
    if (unterminated) text += '\n';

    const long = text.length > maxLineLength ? splitLines(text).findIndex((line) => line.length > maxLineLength) : -1;
    if (long !== -1) {
      const start = skipLineEnds(text, 0, long);
      if (start > 0) yield { text: text.slice(0, start), firstLine, damaged, unterminated: false };
      throw tooLongError(settings, firstLine + long, text.slice(start), 'the line');
    }
    yield { text, firstLine, damaged, unterminated };
    firstLine += countLineEnds(text);
  }
}

/** The error for text past `maxLineLength`. It cannot be skipped, since the reader does not look for the text's end. */
export function tooLongError(settings: FileSettings, line: number, text: string, subject: string): FileError {
  const value = text.slice(0, Math.min(SHOWN_LENGTH, settings.maxLineLength));
  return new FileError(
    'FILE_ROW',
    { file: settings.file, line, value },
    `${subject} is longer than ${settings.maxLineLength} characters. It starts ${showValue(value)}. ` +
      'If that is as it should be, raise maxLineLength.',
  );
}
