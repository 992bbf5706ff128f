import { showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isObject } from '../values/kinds.js';
import type { FileError } from './file-error.js';
import { encodingNamed } from './text/encoding.js';
import { DEFAULT_CHUNK_BYTES, type FileProgress, type TextSettings } from './text/settings.js';

/**
 * The options that every reader takes.
 * @example const options: ReadOptions = { encoding: 'windows-1252', onError: (error) => console.warn(error.message) };
 */
export interface ReadOptions {
  /** Any name that `TextDecoder` knows. The default is UTF-8, or UTF-16 where the file shows it. A byte order mark wins. */
  readonly encoding?: string | undefined;
  /** The most characters in one line or CSV row: 10,000,000 unless set. A longer one ends the run. */
  readonly maxLineLength?: number | undefined;
  /** Called for each bad row, which is then skipped. Throw to end the run. A promise that it returns is awaited. */
  readonly onError?: ((error: FileError) => unknown) | undefined;
  /** Called each time a piece of the file has been read. */
  readonly onProgress?: ((progress: FileProgress) => void) | undefined;
}

/** What an option may be: a test, and the same in words. */
export type OptionRule = readonly [accepts: (value: unknown) => boolean, expected: string];

const DEFAULT_MAX_LINE_LENGTH = 10_000_000;

/** The rule for a switch. */
export const BOOLEAN: OptionRule = [(value) => typeof value === 'boolean', 'true or false'];

export const ABSENT_COLUMNS: OptionRule = [(value) => value === 'missing' || value === 'error', "'missing' or 'error'"];
const FUNCTION: OptionRule = [(value) => typeof value === 'function', 'a function'];

/** The rules for `ReadOptions`. */
export const READ_RULES: Readonly<Record<keyof ReadOptions, OptionRule>> = {
  encoding: [
    (value) => typeof value === 'string' && encodingNamed(value) !== undefined,
    "the name of an encoding, such as 'utf-8', 'utf-16le' or 'windows-1252'",
  ],
  maxLineLength: [(value) => value === Infinity || (Number.isInteger(value) && Number(value) > 0), 'a count above 0'],
  onError: FUNCTION,
  onProgress: FUNCTION,
};

/** Refuses an option that is misspelt or of the wrong kind, which would otherwise change a result in silence. */
export function checkOptions(step: string, options: unknown, rules: Readonly<Record<string, OptionRule>>): void {
  const refuse = (problem: string) => new QuernError('BAD_ARGUMENT', `${step}: ${problem}`);
  const known = Object.keys(rules).join(', ');
  if (!isObject(options) || Array.isArray(options)) {
    throw refuse(`the options are ${showValue(options)}. Give an object with any of: ${known}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (rule === undefined) throw refuse(`there is no option ${showName(name)}. The options are: ${known}.`);
    const [accepts, expected] = rule;
    if (value !== undefined && !accepts(value)) throw refuse(`${name} is ${showValue(value)}. Give ${expected}.`);
  }
}

/** The part of a reader's checked options that is plain data. */
export function textSettings(
  { encoding, maxLineLength = DEFAULT_MAX_LINE_LENGTH }: ReadOptions,
  chunkBytes = DEFAULT_CHUNK_BYTES,
): TextSettings {
  return { encoding: encoding && encodingNamed(encoding), maxLineLength, chunkBytes };
}
