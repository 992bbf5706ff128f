import { finished } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { DEFAULT_CHUNK_BYTES } from '../../files/text/settings.js';
import { readBytes } from '../disk-file.js';
import { gunzip } from '../gunzip.js';
import type { Produce, WriteAll } from './output.js';

export function isNamedGzip(file: string): boolean {
  return /\.gz$/i.test(file);
}

/** Produces the uncompressed content of a gzip file first, and then what `produce` does. */
export function afterContentOf(gzipFile: string, produce: Produce): Produce {
  return async (write) => {
    const stored = readBytes(gzipFile, { chunkBytes: DEFAULT_CHUNK_BYTES });
    for await (const chunk of gunzip(stored, gzipFile)) await write(chunk);
    await produce(write);
  };
}

/** Runs `produce`, and gives `write` its output as one gzip stream. */
export async function compressing(produce: Produce, write: WriteAll): Promise<void> {
  const gzip = createGzip();
  const output: Buffer[] = [];
  gzip.on('data', (chunk: Buffer) => output.push(chunk));
  const ended = finished(gzip);
  ended.catch(() => {}); // It is awaited only if all goes well.
  try {
    await produce(async (text) => {
      await new Promise((resolve) => gzip.write(text, resolve));
      await write(Buffer.concat(output.splice(0)));
    });
    gzip.end();
    await ended;
    await write(Buffer.concat(output));
  } finally {
    gzip.destroy();
  }
}
