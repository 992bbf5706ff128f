import { FileError } from '../../file-error.js';
import { joinBytes } from '../../input/bytes.js';
import { webGunzip } from '../../text/gunzip.js';
import { Damage, ensure } from './faults.js';
import type { ParquetFile } from './open-file.js';

/** Gives bytes that have a buffer to themselves, so that a decoder which overruns them fails. */
export type Decompress = (bytes: Uint8Array, size: number) => Promise<Uint8Array>;

type Codec = (bytes: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>;

/** Each codec is loaded by the first file that has it. */
async function loadCodec(name: string | undefined, { input, library }: ParquetFile): Promise<Codec> {
  switch (name) {
    case 'UNCOMPRESSED':
      return (bytes) => bytes;
    case 'SNAPPY':
      return (bytes, size) => {
        const output = new Uint8Array(size);
        library.snappyUncompress(bytes, output);
        return output;
      };
    case 'GZIP':
      return async (bytes) => {
        const pieces: Uint8Array[] = [];
        for await (const piece of (input.gunzip ?? webGunzip)(only(bytes), input.name)) pieces.push(piece);
        return joinBytes(pieces);
      };
    case 'ZSTD': {
      const { decompress } = await import('fzstd');
      return (bytes) => decompress(bytes);
    }
    case 'BROTLI':
      return (await import('hyparquet-compressors/src/brotli.js')).decompressBrotli;
    case 'LZ4':
      return (await import('hyparquet-compressors/src/lz4.js')).decompressLz4;
    case 'LZ4_RAW':
      return (await import('hyparquet-compressors/src/lz4.js')).decompressLz4Raw;
  }
  const problem = `it is compressed with ${name ?? 'an unknown codec'}. Export it with snappy, gzip or zstd.`;
  throw new FileError('FILE_ENCODING', { file: input.name }, problem);
}

async function* only(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield bytes;
}

export async function decompressorOf(name: string | undefined, file: ParquetFile): Promise<Decompress> {
  const codec = await loadCodec(name, file);
  return async (bytes, size) => {
    // A page of nulls may have no bytes at all, which no codec takes.
    if (size === 0) return new Uint8Array();
    let output: Uint8Array;
    try {
      output = await codec(bytes, size);
    } catch (cause) {
      throw new Damage('a page cannot be decompressed', { cause });
    }
    ensure(output.length === size, 'a page has the wrong size');
    return output.buffer.byteLength === size ? output : new Uint8Array(output);
  };
}
