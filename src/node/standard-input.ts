import { fstatSync } from 'node:fs';
import { addAbortSignal } from 'node:stream';
import { isatty } from 'node:tty';
import { isMainThread } from 'node:worker_threads';
import { accessError, FileError } from '../files/file-error.js';

let isTaken = false;

/**
 * Whether a path is to be read through `process.stdin`. Opening it fails where it is a socket, as in a child of Node,
 * and a read of a silent pipe could not be given up. A worker's `process.stdin` is not that of the process.
 */
export function isStreamedInput(file: string): boolean {
  if (file !== '/dev/stdin' || !isMainThread) return false;
  const stats = fstatSync(0);
  return stats.isFIFO() || stats.isSocket() || isatty(0);
}

/** Reads `process.stdin`, and closes it on every exit. */
export async function* readStandardInput(file: string, signal: AbortSignal | undefined): AsyncGenerator<Buffer> {
  if (isTaken || process.stdin.destroyed) {
    const problem =
      'it has been read already. To use its rows twice, keep them with toArray(), or save them to a file.';
    throw new FileError('FILE_ACCESS', { file }, problem);
  }
  isTaken = true;
  try {
    // The chunks are strings if the program has set an encoding.
    for await (const chunk of signal ? addAbortSignal(signal, process.stdin) : process.stdin) yield Buffer.from(chunk);
  } catch (cause) {
    signal?.throwIfAborted();
    throw accessError(file, 'read', cause);
  }
}
