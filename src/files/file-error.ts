import { showName } from '../../planner/show-value.js';
import { QuernError, type QuernErrorCode } from '../errors.js';

/** Where in a file something is wrong. */
export interface FilePlace {
  readonly file: string;
  readonly line?: number;
  readonly column?: string | number;
  readonly value?: unknown;
}

/**
 * A `QuernError` about a file, which also says where. It is what the readers throw, and what `onError` is given.
 * @example jsonLines('events.jsonl', { onError: (error) => console.warn(error.line, error.value) })
 */
export class FileError extends QuernError {
  /** The path as it was given. */
  readonly file: string;
  /** Counted from 1, as an editor does. */
  readonly line: number | undefined;
  /** The name of the column or field, or else a position counted from 1. */
  readonly column: string | number | undefined;
  /** The cell, field or line at fault. */
  readonly value: unknown;
  /** The message without the place. */
  readonly problem: string;

  constructor(code: QuernErrorCode, place: FilePlace, problem: string, options?: { readonly cause?: unknown }) {
    super(code, `${showPlace(place)}: ${problem}`, options);
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
    this.value = place.value;
    this.problem = problem;
  }
}

function showPlace({ file, line, column }: FilePlace): string {
  const parts = [file];
  if (line !== undefined) parts.push(`line ${line}`);
  if (column !== undefined) parts.push(`column ${typeof column === 'string' ? showName(column) : column}`);
  return parts.join(', ');
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

/**
 * Explains a failure of the file system, and keeps it as the cause.
 * @example await open(file).catch((cause) => Promise.reject(accessError(file, 'read', cause)));
 */
export function accessError(file: string, action: 'read' | 'written', cause: unknown): FileError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return new FileError('FILE_ACCESS', { file }, `it cannot be ${action}: ${REASONS[code] ?? message}.`, { cause });
}
