import { FileError } from '../file-error.js';
import { cutBytes } from '../input/bytes.js';
import { DEFAULT_CHUNK_BYTES } from './settings.js';

/** Deflate can expand a thousandfold, so this bounds what is held at once to about 16 MB. */
export const FEED_BYTES = 16 * 1024;

/** Whether a file that starts with these bytes is compressed with gzip. */
export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function gzipError(file: string, cause: unknown, advice = ''): FileError {
  const { message } = cause as Error;
  const problem = `its gzip data is damaged or cut short (${message}). Get the file again.${advice}`;
  return new FileError('FILE_ENCODING', { file }, problem, { cause });
}

/** Decompresses with what every runtime has. */
export async function* webGunzip(chunks: AsyncIterable<Uint8Array>, file: string): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const reader = readable.getReader();
  const writer = writable.getWriter();
  const fail = (cause: unknown): never => {
    throw gzipError(file, cause, ' If it is several gzip files joined, unpack it first: browsers read only one.');
  };

  // Nothing is piped, so that the input is pulled only on demand, and its own errors are not taken for damage.
  let reading = reader.read();
  async function* outputUntil(written: Promise<void>): AsyncGenerator<Uint8Array> {
    while (true) {
      const result = await Promise.race([reading, written]).catch(fail);
      if (result === undefined || result.done) return;
      reading = reader.read();
      reading.catch(() => {}); // It is thrown when it is awaited.
      yield* cutBytes(result.value, DEFAULT_CHUNK_BYTES);
    }
  }

  try {
    reading.catch(() => {});
    for await (const chunk of chunks) {
      // The stream takes no view of shared memory.
      for (const piece of cutBytes(chunk, FEED_BYTES)) yield* outputUntil(writer.write(piece.slice()));
    }
    // Only the end of the output shows that all of it has come.
    yield* outputUntil(writer.close().then(() => new Promise(() => {})));
  } finally {
    reader.cancel().catch(() => {});
  }
}
