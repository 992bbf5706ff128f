import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { accessError, FileError } from '../files/file-error.js';
import { cutBytes } from '../files/input/bytes.js';
import type { ByteRanges, InputFile } from '../files/input/input.js';
import { rangesInMemory } from '../files/input/stored.js';
import { gunzip } from './gunzip.js';
import { isStreamedInput, readStandardInput } from './standard-input.js';

/** Each read is a trip to another thread, so it fetches several chunks. */
const CHUNKS_PER_READ = 8;

/** The file at a path. Only a regular file has a `size`. */
export function diskFile(path: string, size: number | undefined): InputFile {
  const chunks: InputFile['chunks'] = (chunkBytes, signal) =>
    isStreamedInput(path) ? readStandardInput(path, signal) : readBytes(path, { chunkBytes, signal });
  return {
    name: path,
    fullPath: resolve(path),
    size,
    chunks,
    openRanges: (signal) => (size ? openRanges(path) : rangesInMemory(chunks, signal)),
    gunzip,
  };
}

interface Reading {
  readonly chunkBytes: number;
  readonly signal?: AbortSignal | undefined;
  readonly start?: number;
  /** Set where a run opens the path many times. It must then lead to the same file each time. */
  readonly inode?: number | undefined;
}

/** Reads a file from `start` to its end. The file is closed by the time the generator has finished or returned. */
export async function* readBytes(
  path: string,
  { chunkBytes, signal, start = 0, inode }: Reading,
): AsyncGenerator<Uint8Array> {
  const fail = failure(path);
  const handle = await open(path, 'r').catch(fail);
  try {
    const stats = await handle.stat().catch(fail);
    if (inode !== undefined && stats.ino !== inode) {
      const problem = 'another file took its place while workers were reading it. Run the query again.';
      throw new FileError('FILE_ACCESS', { file: path }, problem);
    }
    const isRegular = stats.isFile();

    const readAt = async (at: number): Promise<Buffer> => {
      // A folder of small files would otherwise leave a large buffer behind for each. A file may have grown, though.
      const length = Math.min(chunkBytes * CHUNKS_PER_READ, Math.max(stats.size - at, chunkBytes));
      const buffer = Buffer.allocUnsafe(length);
      const { bytesRead } = await handle.read(buffer, 0, length, isRegular ? at : null).catch(fail);
      return buffer.subarray(0, bytesRead);
    };

    let position = start;
    let ahead: Promise<Buffer> | undefined;
    while (true) {
      const bytes = await (ahead ?? readAt(position));
      if (bytes.length === 0) return;
      position += bytes.length;
      // A pipe is not read ahead: the read might never end, and closing would wait for it.
      ahead = isRegular ? readAt(position) : undefined;
      ahead?.catch(() => {}); // It is thrown when it is awaited, and dropped if the run has ended by then.
      yield* cutBytes(bytes, chunkBytes, signal);
    }
  } finally {
    await handle.close();
  }
}

async function openRanges(path: string): Promise<ByteRanges> {
  const fail = failure(path);
  const handle = await open(path, 'r').catch(fail);
  const { size } = await handle.stat().catch((cause) => handle.close().then(() => fail(cause)));
  return {
    size,
    async read(start, end) {
      const bytes = new Uint8Array(Math.max(Math.min(end, size) - start, 0));
      let filled = 0;
      while (filled < bytes.length) {
        const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, start + filled).catch(fail);
        if (bytesRead === 0) break;
        filled += bytesRead;
      }
      return bytes.subarray(0, filled);
    },
    close: () => handle.close(),
  };
}

function failure(path: string): (cause: unknown) => never {
  return (cause) => {
    throw accessError(path, 'read', cause);
  };
}
