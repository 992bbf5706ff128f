import { isPromise } from '../values/kinds.js';
import { ignore } from './feed.js';

// Streams are known by their methods, so that nothing here needs Node or the DOM.

interface WebStream {
  getReader(): { read(): Promise<IteratorResult<unknown>>; cancel(): Promise<void>; releaseLock(): void };
  cancel(): Promise<void>;
}

interface NodeStream extends AsyncIterable<unknown> {
  destroy(): unknown;
  on(event: 'error', listener: () => void): unknown;
}

function isWebStream(value: unknown): value is WebStream {
  return typeof (value as WebStream).getReader === 'function';
}

function isNodeStream(value: unknown): value is NodeStream {
  const stream = value as NodeStream;
  return typeof stream.destroy === 'function' && typeof stream.on === 'function' && Symbol.asyncIterator in stream;
}

/** Whether a value is a web or Node stream. */
export function isStream(value: unknown): value is WebStream | NodeStream {
  return value !== undefined && value !== null && (isWebStream(value) || isNodeStream(value));
}

/** An iterator over a stream. Unlike the stream's own, its `return` takes effect even while a read is under way. */
export function streamIterator(stream: WebStream | NodeStream): AsyncIterator<unknown> {
  if (!isWebStream(stream)) {
    const iterator = stream[Symbol.asyncIterator]();
    return {
      next: iterator.next.bind(iterator),
      async return() {
        const returning = iterator.return?.();
        stream.destroy();
        await returning;
        return { done: true, value: undefined };
      },
    };
  }

  const reader = stream.getReader();
  return {
    async next() {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result;
    },
    async return() {
      // It rejects if the stream has failed since the last row that was needed.
      await reader.cancel().catch(ignore);
      reader.releaseLock();
      return { done: true, value: undefined };
    },
  };
}

/** Keeps a source's failure from crashing the process before the run gets to it. It is raised if the source is read. */
export function holdFailures(source: unknown): void {
  if (isPromise(source)) source.then(holdFailures).catch(ignore);
  else if (isStream(source) && isNodeStream(source)) source.on('error', ignore);
}

/** Releases a stream that was never read. */
export function discardStream(stream: WebStream | NodeStream): void {
  if (isWebStream(stream)) stream.cancel().catch(ignore);
  else {
    // It may yet fail, as a file's stream does that cannot open its file.
    stream.on('error', ignore);
    stream.destroy();
  }
}
