import { from, of, range } from 'quern';
import { csv, csvStream, jsonLines, jsonLinesStream } from 'quern/files';
import { expect, test } from 'vitest';

const textOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer()).toString();
const pause = () => new Promise((resolve) => setTimeout(resolve, 50));

test('gives what the writers write', async () => {
  const rows = of({ a: 1.5, b: '=1' });
  expect(await textOf(csvStream(rows, { delimiter: ';', decimal: ',', bom: true }))).toBe("\uFEFFa;b\n1,5;'=1\n");
  expect(await textOf(csvStream(of(), { columns: ['a'] }))).toBe('a\n');
  expect(await textOf(jsonLinesStream(rows))).toBe('{"a":1.5,"b":"=1"}\n');
  expect(await textOf(jsonLinesStream(of()))).toBe('');
});

test('many rows are read back', async () => {
  const rows = range(0, 50_000).map((n) => ({ n }));
  expect(await csv(csvStream(rows), { columns: { n: 'number' } }).sum('n')).toBe(1_249_975_000);
  expect(await jsonLines(jsonLinesStream(rows)).sum('n')).toBe(1_249_975_000);
});

test('the query runs only as far as the stream is read, and is closed when that is cancelled', async () => {
  let made = 0;
  let isClosed = false;
  function* endless() {
    try {
      while (++made) yield 'x'.repeat(997);
    } finally {
      isClosed = true;
    }
  }
  const reader = jsonLinesStream(from(endless)).getReader();
  await pause();
  expect(made).toBe(0);
  await reader.read();
  await pause();
  expect(made).toBeLessThan(200);
  await reader.cancel();
  expect(isClosed).toBe(true);
});

test('a row that comes alone is sent without waiting for more', async () => {
  const live = new ReadableStream({ start: (controller) => controller.enqueue(1) });
  const reader = jsonLinesStream(from(live)).getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toBe('1\n');
  await reader.cancel();
});

test("a failure, or the query's own signal, breaks the stream rather than ending it", async () => {
  await expect(textOf(csvStream(of({ a: 1 }, { b: 2 })))).rejects.toThrow('csvStream: row 2');
  const reason = new Error('enough');
  await expect(textOf(jsonLinesStream(of(1).options({ signal: AbortSignal.abort(reason) })))).rejects.toBe(reason);
  expect(() => csvStream([{ a: 1 }])).toThrow('Pass a query');
});
