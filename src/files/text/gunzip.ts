import { createGunzip } from 'node:zlib';
import { FileError } from '../file-error.js';
import { DEFAULT_CHUNK_BYTES } from './settings.js';

/** Deflate can expand a thousandfold, so this bounds what is held at once to about 16 MB. */
const FEED_BYTES = 16 * 1024;

/**
 * Whether a file that starts with these bytes is compressed with gzip.
 * @example isGzip(gzipSync('a')) // true
 */
export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/**
 * Decompresses. It does not use `pipeline`, which on an error drops the good data that came before it.
 * @example const plain = gunzip(readBytes(settings, {}), settings.file);
 */
export async function* gunzip(chunks: AsyncIterable<Buffer>, file: string): AsyncGenerator<Buffer> {
  const stream = createGunzip({ chunkSize: DEFAULT_CHUNK_BYTES });
  const output: Buffer[] = [];
  let failure: Error | undefined;
  let wake = (): void => {};
  stream.on('data', (chunk: Buffer) => output.push(chunk));
  stream.on('error', (error) => {
    failure = error;
  });
  stream.on('close', () => wake());

  /** Gives zlib some bytes, or else the end, and yields what comes of them. */
  async function* feed(bytes?: Buffer): AsyncGenerator<Buffer> {
    if (!stream.closed) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        if (bytes === undefined) stream.end();
        else stream.write(bytes, (error) => error || resolve());
      });
    }
    yield* output.splice(0);
    if (failure !== undefined) {
      const problem = `its gzip data is damaged or cut short (${failure.message}). Get the file again.`;
      throw new FileError('FILE_ENCODING', { file }, problem, { cause: failure });
    }
  }

  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += FEED_BYTES) yield* feed(chunk.subarray(at, at + FEED_BYTES));
    }
    yield* feed();
  } finally {
    stream.destroy();
  }
}
