// Inputs that can be read again, and from any position.
import { isObject } from '../../values/kinds.js';
import { accessError } from '../file-error.js';
import { DEFAULT_CHUNK_BYTES } from '../text/settings.js';
import { cutBytes, joinBytes } from './bytes.js';
import type { ByteRanges, InputFile } from './input.js';

/** In a browser each read is a trip to another process, so it fetches several chunks. */
const CHUNKS_PER_READ = 16;

/** A view of a buffer or of another view, of any realm. */
export function toBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = /^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}

export function isBlob(value: unknown): value is Blob & { readonly name?: string } {
  return isObject(value) && 'size' in value && 'slice' in value && 'arrayBuffer' in value;
}

export function bytesFile(name: string, bytes: Uint8Array): InputFile {
  return {
    name,
    size: bytes.length,
    async *chunks(chunkBytes, signal) {
      yield* cutBytes(bytes, chunkBytes, signal);
    },
    openRanges: async () => rangesOfBytes(bytes),
  };
}

export function blobFile(name: string, blob: Blob): InputFile {
  const { size } = blob;
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    try {
      return new Uint8Array(await blob.slice(start, end).arrayBuffer());
    } catch (cause) {
      throw accessError(name, 'read', cause);
    }
  };
  return {
    name,
    size,
    async *chunks(chunkBytes, signal) {
      const step = chunkBytes * CHUNKS_PER_READ;
      // A file that was deleted after it was chosen has a size of 0, and only reading all of it shows the error.
      if (size === 0) await blob.arrayBuffer().catch((cause) => Promise.reject(accessError(name, 'read', cause)));
      for (let at = 0; at < size; at += step) yield* cutBytes(await read(at, at + step), chunkBytes, signal);
    },
    openRanges: async () => ({ size, read, close: async () => {} }),
  };
}

/** The ranges of what cannot seek. */
export async function rangesInMemory(
  chunks: InputFile['chunks'],
  signal: AbortSignal | undefined,
): Promise<ByteRanges> {
  const pieces: Uint8Array[] = [];
  for await (const chunk of chunks(DEFAULT_CHUNK_BYTES, signal)) pieces.push(chunk);
  return rangesOfBytes(joinBytes(pieces));
}

function rangesOfBytes(bytes: Uint8Array): ByteRanges {
  return { size: bytes.length, read: async (start, end) => bytes.subarray(start, end), close: async () => {} };
}
