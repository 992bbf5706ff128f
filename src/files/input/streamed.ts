// Inputs that can be read only once.
import { showValue } from '../../../planner/show-value.js';
import { QuernError } from '../../errors.js';
import { isObject } from '../../values/kinds.js';
import { accessError, FileError } from '../file-error.js';
import { untilAborted } from './abort.js';
import { cutBytes } from './bytes.js';
import type { InputFile } from './input.js';
import { bytesFile, rangesInMemory, toBytes } from './stored.js';

/** The optional members are those of Node's streams. */
interface IterableStream extends AsyncIterable<unknown> {
  readonly readableEnded?: boolean;
  destroy?(): void;
  on?(event: 'error', listener: () => void): unknown;
}

type Stream = ReadableStream<unknown> | IterableStream;

interface Pulling {
  next(): Promise<{ readonly done?: boolean | undefined; readonly value?: unknown }>;
  stop(): Promise<unknown>;
}

/** A second run would silently find these empty. */
const claimed = new WeakSet<object>();

export function isResponse(value: unknown): value is Response {
  return isObject(value) && 'status' in value && 'bodyUsed' in value;
}

export function isStreamedInput(value: unknown): value is Stream {
  return isObject(value) && ('getReader' in value || Symbol.asyncIterator in value);
}

/** Its address without the query, which often holds a token, and would end up in logs and in `fileColumn`. */
export function responseName({ url }: Response): string {
  return /^https?:/.test(url) ? url.replace(/[?#].*/, '') : '';
}

export function responseFile(step: string, name: string, response: Response): InputFile {
  const { body, headers, status, statusText } = response;
  if (!response.ok) {
    // An unread body would keep its connection.
    body?.cancel?.().catch(() => {});
    const answer = `${status} ${statusText}`.trim();
    const problem = `it cannot be read: the server answered ${answer}. Check the address and the right to read it.`;
    throw new FileError('FILE_ACCESS', { file: name, value: status }, problem);
  }
  if (response.bodyUsed) throw consumed(step, 'response');
  if (body === null) return bytesFile(name, new Uint8Array());
  // The length of an encoded body is not that of the bytes that `fetch` hands over.
  const length = headers.has('content-encoding') ? undefined : Number(headers.get('content-length'));
  return { ...streamFile(step, name, body, 'response'), size: length || undefined };
}

export function streamFile(step: string, name: string, stream: Stream, kind = 'stream'): InputFile {
  if (claimed.has(stream) || ('getReader' in stream ? stream.locked : stream.readableEnded)) throw consumed(step, kind);
  claimed.add(stream);
  // An error that nobody hears ends the process. This one is thrown when the stream's turn comes.
  if ('destroy' in stream) stream.on?.('error', () => {});
  let hasBegun = false;

  async function* chunks(chunkBytes: number, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
    hasBegun = true;
    const { next, stop } = startPulling(stream);
    const encode = textEncoder();
    try {
      while (true) {
        const { done, value } = await untilAborted(next(), signal).catch((cause) => {
          signal?.throwIfAborted();
          throw cause instanceof QuernError ? cause : accessError(name, 'read', cause);
        });
        if (done) return;
        // The bytes are copied, since a source may fill the same buffer again while some are still held.
        const bytes = typeof value === 'string' ? encode(value) : toBytes(value)?.slice();
        if (bytes === undefined) {
          const problem = `the stream gave ${showValue(value)}, not bytes. For a stream of rows, use from(stream).`;
          throw new QuernError('BAD_SOURCE', `${step}: ${problem}`);
        }
        yield* cutBytes(bytes, chunkBytes, signal);
      }
    } finally {
      const stopped = stop().catch(() => {});
      // A generator that is waiting does not return until its wait is over.
      if (!signal?.aborted) await stopped;
    }
  }
  function discard(): void {
    if (hasBegun) return;
    if ('getReader' in stream) stream.cancel().catch(() => {});
    else stream.destroy?.();
  }
  return { name, size: undefined, chunks, openRanges: (signal) => rangesInMemory(chunks, signal), discard };
}

function startPulling(stream: Stream): Pulling {
  if ('getReader' in stream) {
    const reader = stream.getReader();
    // One branch of a tee is not done cancelling until the other has ended too.
    return { next: () => reader.read(), stop: async () => void reader.cancel().catch(() => {}) };
  }
  const iterator = stream[Symbol.asyncIterator]();
  let isWaiting = false;
  return {
    async next() {
      isWaiting = true;
      const result = await iterator.next();
      isWaiting = false;
      return result;
    },
    async stop() {
      if (isWaiting) stream.destroy?.();
      await iterator.return?.();
    },
  };
}

/** Text is decoded already, so it gets the byte order mark that overrules `encoding`. A pair is kept whole. */
function textEncoder(): (text: string) => Uint8Array {
  const encoder = new TextEncoder();
  let held: string | undefined;
  return (piece) => {
    if (piece === '') return new Uint8Array();
    const text = (held ?? (piece.startsWith('\uFEFF') ? '' : '\uFEFF')) + piece;
    held = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : '';
    return encoder.encode(text.slice(0, text.length - held.length));
  };
}

function consumed(step: string, kind: string): QuernError {
  return new QuernError(
    'SOURCE_CONSUMED',
    `${step}: this ${kind} can be read only once, and it has been. Give a function that makes a new one for each run, ` +
      `as in ${step}(() => fetch(url)), or give a Blob.`,
  );
}
