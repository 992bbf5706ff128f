// What goes wrong deep in a file. Whoever knows the file, the column and the row words the error.
import { FileError, type FilePlace } from '../../file-error.js';

/** The bytes contradict themselves. The message is a clause: "a page is cut short". */
export class Damage extends Error {}

/** A sound value that cannot be given exactly, or does not fit its declared column. The message is whole sentences. */
export class BadValue extends Error {
  constructor(
    readonly value: unknown,
    problem: string,
  ) {
    super(problem);
  }
}

export function ensure(holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw new Damage(otherwise);
}

/** Runs a decoder, which on damaged bytes may throw anything. */
export function decoding<T>(part: string, decode: () => T): T {
  try {
    return decode();
  } catch (cause) {
    if (cause instanceof Damage || cause instanceof FileError) throw cause;
    throw new Damage(`${part} cannot be decoded`, { cause });
  }
}

/** The error to throw for one that was caught. `row` counts from 1. */
export function explained(error: unknown, place: FilePlace, row?: number): unknown {
  if (error instanceof BadValue) {
    return new FileError('FILE_ROW', { ...place, value: error.value }, `in row ${row}, ${error.message}`);
  }
  if (!(error instanceof Damage)) return error;
  const problem = `the file is damaged: ${error.message}. Copy or export it again.`;
  return new FileError('FILE_ENCODING', place, problem, error.cause ? { cause: error.cause } : undefined);
}
