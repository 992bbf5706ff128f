import { open } from 'node:fs/promises';
import { accessError, FileError } from '../file-error.js';
import type { FileSettings, ReadRun } from './settings.js';
import { isStreamedInput, readStandardInput } from './standard-input.js';

/** Each read is a trip to another thread, so it fetches several chunks. */
const CHUNKS_PER_READ = 8;

/**
 * Reads a file from `start` to its end. The file is closed by the time the generator has finished or returned.
 * @example for await (const chunk of readBytes(settings, {})) size += chunk.length;
 */
export async function* readBytes(settings: FileSettings, run: ReadRun, start = 0): AsyncGenerator<Buffer> {
  if (isStreamedInput(settings.file)) return yield* readStandardInput(settings.file, run);
  const fail = (cause: unknown): never => {
    throw accessError(settings.file, 'read', cause);
  };
  const handle = await open(settings.file, 'r').catch(fail);
  try {
    const stats = await handle.stat().catch(fail);
    if (settings.inode !== undefined && stats.ino !== settings.inode) {
      const problem = 'another file took its place while workers were reading it. Run the query again.';
      throw new FileError('FILE_ACCESS', { file: settings.file }, problem);
    }
    const isRegular = stats.isFile();
    let position = start;

    const readAt = async (at: number): Promise<Buffer> => {
      const buffer = Buffer.allocUnsafe(settings.chunkBytes * (isRegular ? CHUNKS_PER_READ : 1));
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, isRegular ? at : null).catch(fail);
      return buffer.subarray(0, bytesRead);
    };

    let ahead: Promise<Buffer> | undefined;
    while (true) {
      const bytes = await (ahead ?? readAt(position));
      if (bytes.length === 0) return;
      // A pipe is not read ahead: the read might never end, and closing would wait for it.
      ahead = isRegular ? readAt(position + bytes.length) : undefined;
      ahead?.catch(() => {}); // It is thrown when it is awaited, and dropped if the run has ended by then.
      for (let at = 0; at < bytes.length; at += settings.chunkBytes) {
        run.signal?.throwIfAborted();
        const chunk = bytes.subarray(at, at + settings.chunkBytes);
        position += chunk.length;
        run.onProgress?.({ bytesRead: position, totalBytes: isRegular ? Math.max(stats.size, position) : undefined });
        yield chunk;
      }
    }
  } finally {
    await handle.close();
  }
}
