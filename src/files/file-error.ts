import { showName } from '../../planner/show-value.js';
import { QuernError, type QuernErrorCode } from '../errors.js';
import { detach } from './text/detach.js';

/** Where in a file something is wrong. */
export interface FilePlace {
  readonly file: string;
  readonly line?: number | undefined;
  readonly column?: string | number;
  readonly value?: unknown;
  readonly raw?: string | undefined;
  readonly header?: string | undefined;
}

/**
 * A `QuernError` about a file, which also says where. It is what the readers throw, and what `onError` is given.
 * @example jsonLines(() => fetch('/events.jsonl'), { onError: (error) => console.warn(error.line, error.value) })
 */
export class FileError extends QuernError {
  /** The path as it was given, a `File`'s name, or a response's address. */
  readonly file: string;
  /** Counted from 1, as an editor does. */
  readonly line: number | undefined;
  /** The name of the column or field, or else a position counted from 1. */
  readonly column: string | number | undefined;
  /** The cell, field or line at fault. */
  readonly value: unknown;
  /** The whole text of a rejected row, without its last line end. */
  readonly raw: string | undefined;
  /** The text of the CSV header that `raw` stood under. Together they make a file that can be read again. */
  readonly header: string | undefined;
  /** The message without the place. */
  readonly problem: string;

  constructor(code: QuernErrorCode, place: FilePlace, problem: string, options?: { readonly cause?: unknown }) {
    super(code, `${showPlace(place)}: ${problem}`, options);
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
    this.value = typeof place.value === 'string' ? detach(place.value) : place.value;
    // An error that is kept must not keep the chunk that its row was cut from.
    this.raw = place.raw && detach(place.raw);
    this.header = place.header;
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

/** Explains a failure of the file system, and keeps it as the cause. */
export function accessError(file: string, action: 'read' | 'written', cause: unknown): FileError {
  const { code = '', message = String(cause) } = Object(cause) as { code?: string; message?: string };
  const reason = REASONS[code] ?? message.replace(/\.$/, '');
  return new FileError('FILE_ACCESS', { file }, `it cannot be ${action}: ${reason}.`, { cause });
}
