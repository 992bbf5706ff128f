import { showValue } from '../../../planner/show-value.js';
import { isObject } from '../../values/kinds.js';
import type { Found } from '../bad-rows.js';
import { collectRows } from '../collect-rows.js';
import { FileError } from '../file-error.js';
import { type RowFinishing, rowFinisher } from '../finish-row.js';
import type { TextBlock } from './blocks.js';
import { damageError, isDamaged } from './encoding.js';
import { splitLines } from './line-ends.js';
import type { FileSettings } from './settings.js';

const WHOLE_DOCUMENT = 'For a file that is one JSON document, use from(JSON.parse(text)).';

/** Reads a JSON value from each line that is not blank, of a file or of a range as for `readLines`. */
export async function* readJsonLines(
  blocks: AsyncIterable<TextBlock>,
  settings: FileSettings,
  finishing: RowFinishing,
  isFromStart = true,
): AsyncGenerator<Found<unknown>> {
  const { file } = settings;
  const finish = rowFinisher(file, finishing);
  for await (const { text, firstLine, damaged, unterminated } of blocks) {
    const lines = splitLines(text);
    const isWholeFile = unterminated && firstLine === 1 && lines.length === 1 && isFromStart;
    const mayBeDocument = isWholeFile && finishing.schema === undefined;

    const rowAt = (position: number): unknown => {
      const raw = lines[position] as string;
      const line = firstLine + position;
      if (damaged && isDamaged(raw)) return damageError(settings, { line, raw }, raw);
      const value = parseLine(raw, file, line);
      if (!mayBeDocument || !isArrayOfObjects(value)) return value;
      const problem = `the whole file is one JSON array. ${WHOLE_DOCUMENT} If the array is one row, end its line.`;
      return new FileError('FILE_AMBIGUOUS', { file, line, value }, problem);
    };
    const placeOf = (position: number) => ({ file, line: firstLine + position, raw: lines[position] });
    yield* collectRows({ count: lines.length, rowAt, placeOf }, finish);
  }
}

/** Gives the value, a `FileError`, or `undefined` for a blank line. */
function parseLine(source: string, file: string, line: number): unknown {
  // Files that were joined end to end may each have brought a byte order mark.
  const json = source.charCodeAt(0) === 0xfeff ? source.slice(1) : source;
  if (json === '') return undefined;
  try {
    return JSON.parse(json);
  } catch (cause) {
    if (json.trim() === '') return undefined;
    const hint = /^\s*(\[|\{\s*$)/.test(json) ? WHOLE_DOCUMENT : 'Mend the line, or pass onError to skip such lines.';
    const place = { file, line, column: faultPosition(json, cause) + 1, value: json, raw: json };
    const problem = `${showValue(json)} is not JSON (${(cause as Error).message}). ${hint}`;
    return new FileError('FILE_ROW', place, problem, { cause });
  }
}

function statedPosition(json: string, error: unknown): number | undefined {
  const { message } = error as Error;
  if (message.startsWith('Unexpected end')) return json.length;
  const position = / at position (\d+)(?: \(.*\))?$/.exec(message)?.[1];
  return position === undefined ? undefined : Number(position);
}

/** V8 gives no position for an unexpected token, so this looks for the longest start that could still become JSON. */
function faultPosition(json: string, error: unknown): number {
  const stated = statedPosition(json, error);
  if (stated !== undefined) return stated;
  let good = 0;
  let bad = json.length;
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (couldContinue(json.slice(0, middle))) good = middle;
    else bad = middle;
  }
  return good;
}

function couldContinue(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    return statedPosition(start, error) === start.length;
  }
}

function isArrayOfObjects(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0 && value.every(isObject);
}
