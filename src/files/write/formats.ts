import { showValue } from '../../../planner/show-value.js';
import { QuernError } from '../../errors.js';
import { isObject } from '../../values/kinds.js';

/** A query waits for its output each time this much text has gathered. */
export const FLUSH_CHARACTERS = 64 * 1024;

const CONVERT_IT = 'Convert it with map first.';

/** How rows become a file's text. It serves one run. */
export interface RowFormat {
  /** A row's text, with its line end. `position` counts from 1. */
  row(row: unknown, position: number): string;
  /** The whole file when there are no rows. */
  readonly whenEmpty: string;
}

/** The error for a row that a writer cannot keep. */
export function unwritable(step: string, position: number, problem: string, cause?: unknown): QuernError {
  return new QuernError('BAD_ROW', `${step}: row ${position} ${problem}`, cause === undefined ? undefined : { cause });
}

/** The class of an object that keeps its content elsewhere than in fields, so that a file would get none of it. */
export function opaqueClassOf(value: unknown): string | undefined {
  if (!isObject(value) || Array.isArray(value) || ArrayBuffer.isView(value)) return undefined;
  const name = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return name !== 'Object' && Object.keys(value).length === 0 ? name : undefined;
}

/** The advice for a row that holds an object of such a class. */
export function fixForOpaque(name: string): string {
  return name === 'Promise' ? 'Use mapAsync, and await it there.' : CONVERT_IT;
}

/** A line for each row. */
export const LINES: RowFormat = {
  whenEmpty: '',
  row(row, position) {
    if (typeof row === 'number' || typeof row === 'bigint' || typeof row === 'boolean') return `${row}\n`;
    if (typeof row === 'string' && !row.includes('\n') && !row.includes('\r')) return `${row}\n`;
    const fix =
      typeof row === 'string'
        ? 'It holds a line end, so it would be read back as two rows. Split it with flatMap, or use writeJsonLines.'
        : 'Map it to a string first, or use writeJsonLines.';
    throw unwritable('writeLines', position, `is ${showValue(row)}. ${fix}`);
  },
};

/** A JSON value for each row. */
export const jsonLinesFormat = (step: string): RowFormat => ({
  whenEmpty: '',
  row(row, position) {
    let json: string | undefined;
    try {
      json = JSON.stringify(row);
    } catch (cause) {
      // JSON's own complaints are TypeErrors. Anything else came from the row's toJSON or getters.
      if (!(cause instanceof TypeError)) throw cause;
      throw notJson(step, row, position, cause.message.split('\n', 1).join(), CONVERT_IT, cause);
    }
    if (json === undefined) throw notJson(step, row, position, 'JSON has no such value', CONVERT_IT);
    // A Map or a promise comes out as {}, with all that it held lost.
    if (json.includes('{}')) {
      JSON.stringify(row, (_, value: unknown) => {
        const name = opaqueClassOf(value);
        if (name !== undefined) throw notJson(step, row, position, `JSON has no ${name}`, fixForOpaque(name));
        return value;
      });
    }
    return `${json}\n`;
  },
});

function notJson(
  step: string,
  row: unknown,
  position: number,
  reason: string,
  fix: string,
  cause?: unknown,
): QuernError {
  const problem = `is ${showValue(row)}, which cannot be written (${reason}). ${fix}`;
  return unwritable(step, position, problem, cause);
}
