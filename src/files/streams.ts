import { partsOf } from '../query/internal.js';
import type { Query } from '../query/types/query.js';
import type { Mode } from '../query/types/sources.js';
import { checkOptions } from './options.js';
import { CSV_STREAM_RULES, csvFormat, type FieldName, type WriteCsvOptions } from './write/csv-format.js';
import { FLUSH_CHARACTERS, jsonLinesFormat, type RowFormat } from './write/formats.js';

/** The `ReadableStream` of bytes that the project's own types have, be they the DOM's or Node's. */
type ByteStream = typeof globalThis extends { Response: { prototype: { body: infer Body } } }
  ? NonNullable<Body>
  : AsyncIterable<Uint8Array>;

/** Rows that come slowly are sent after this long, so that a live response is not held back. */
const FLUSH_MILLISECONDS = 20;

/**
 * A header and the rows as CSV in UTF-8, for a download or a response. The query runs as the stream is read, and stops
 * if it is cancelled. Text that a spreadsheet would run as a formula gets an apostrophe.
 * @example new Response(csvStream(from(orders), { bom: true }), { headers: { 'content-type': 'text/csv' } });
 */
export function csvStream<T extends object, M extends Mode>(
  query: Query<T, M>,
  options: Omit<WriteCsvOptions<FieldName<T>>, 'append'> = {},
): ByteStream {
  checkOptions('csvStream', options, CSV_STREAM_RULES);
  return streamRows('csvStream', query, csvFormat('csvStream', options));
}

/**
 * Each row as a line of JSON in UTF-8. The query runs as the stream is read, and stops if it is cancelled.
 * @example const blob = await new Response(jsonLinesStream(from(orders))).blob();
 */
export function jsonLinesStream<T, M extends Mode>(query: Query<T, M>): ByteStream {
  return streamRows('jsonLinesStream', query, jsonLinesFormat('jsonLinesStream'));
}

function streamRows<T, M extends Mode>(step: string, query: Query<T, M>, format: RowFormat): ByteStream {
  const { signals = [] } = partsOf(query, step).settings;
  const cancelled = new AbortController();
  let resume: (() => void) | undefined;

  async function run(controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): Promise<void> {
    const encoder = new TextEncoder();
    let text = '';
    let count = 0;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const flush = (): void => {
      clearTimeout(timer);
      timer = undefined;
      if (text !== '' && !cancelled.signal.aborted) controller.enqueue(encoder.encode(text));
      text = '';
    };
    // It returns a promise only when the reader is behind, so the other rows do not wait.
    const add = (row: unknown): Promise<void> | undefined => {
      text += format.row(row, ++count);
      const isBehind = (controller.desiredSize ?? 0) < 0;
      if (text.length < FLUSH_CHARACTERS && !isBehind) {
        timer ??= setTimeout(flush, FLUSH_MILLISECONDS);
        return undefined;
      }
      return new Promise((resolve) => {
        resume = resolve;
        flush();
      });
    };

    const signal = AbortSignal.any([...signals, cancelled.signal]);
    try {
      await query.toAsync().options({ signal }).forEach(add);
      if (count === 0) text = format.whenEmpty;
      flush();
      controller.close();
    } catch (error) {
      clearTimeout(timer);
      controller.error(error);
    }
  }

  let running: Promise<void> | undefined;
  return new ReadableStream<Uint8Array<ArrayBuffer>>(
    {
      pull(controller) {
        running ??= run(controller);
        resume?.();
      },
      cancel(reason) {
        cancelled.abort(reason);
        resume?.();
        return running;
      },
    },
    { highWaterMark: 0 },
  );
}
