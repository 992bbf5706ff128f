import { createGunzip } from 'node:zlib';
import { FEED_BYTES, gzipError } from '../files/text/gunzip.js';
import { DEFAULT_CHUNK_BYTES } from '../files/text/settings.js';

/**
 * Decompresses with zlib, which also reads files that were joined or padded. It does not use `pipeline`, which on an
 * error drops the good data that came before it.
 */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>, file: string): AsyncGenerator<Uint8Array> {
  const stream = createGunzip({ chunkSize: DEFAULT_CHUNK_BYTES });
  const output: Uint8Array[] = [];
  let failure: Error | undefined;
  let wake = (): void => {};
  stream.on('data', (chunk: Uint8Array) => output.push(chunk));
  stream.on('error', (error) => {
    failure = error;
  });
  stream.on('close', () => wake());

  /** Gives zlib some bytes, or else the end, and yields what comes of them. */
  async function* feed(bytes?: Uint8Array): AsyncGenerator<Uint8Array> {
    if (!stream.closed) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        if (bytes === undefined) stream.end();
        else stream.write(bytes, (error) => error || resolve());
      });
    }
    yield* output.splice(0);
    if (failure !== undefined) throw gzipError(file, failure);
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
