import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { count, desc, range, sum } from 'quern';
import { csv, FileError, jsonLines, lines, parquet, writeLines, writeParquet } from 'quern/node';
import { afterAll, expect, it } from 'vitest';
import { z } from 'zod';
import { errorOf, TWO, untilError } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'quern-threads-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const events = range(0, 3000)
  .map((id) => JSON.stringify({ id, kind: ['é', '日本', '😀'][id % 3] }))
  .toArray();
const byKind = (query) => query.groupBy('kind').aggregate({ rows: count(), ids: sum('id') });

it.each([
  ['LF', events.join('\n')],
  ['CRLF and a byte order mark', `\uFEFF${events.join('\r\n')}\r\n`],
  ['CR and blank lines', events.join('\r\r')],
  ['one long line', `${JSON.stringify({ id: 1, kind: 'x'.repeat(200_000) })}\n`],
  ['nothing', ''],
  ['gzip under a plain name', gzipSync(events.join('\n'))],
  ['UTF-16', Buffer.from(`\uFEFF${events.join('\n')}`, 'utf16le')],
])('reads each line once from a file with %s', async (_name, content) => {
  const path = write('events', content);
  expect(await byKind(jsonLines(path).parallel(TWO)).toArray()).toEqual(await byKind(jsonLines(path)).toArray());
  expect(await lines(path).parallel(TWO).map(String).toArray()).toEqual(await lines(path).toArray());
});

it('says whether workers read the file for themselves', async () => {
  const path = write('events.jsonl', events.join('\n'));
  const checked = jsonLines(path, { schema: z.object({ id: z.number(), kind: z.string() }) });
  const table = csv(write('events.csv', 'id,kind\n1,a\n2,a\n'), { columns: { id: 'number', kind: 'string' } });
  expect(byKind(jsonLines(path).parallel(TWO)).explain()).toContain('split by byte range');
  for (const source of [checked, table]) {
    expect(byKind(source.parallel(TWO)).explain()).toContain('copied in batches');
    expect(await byKind(source.parallel(TWO)).toArray()).toEqual(await byKind(source).toArray());
  }
});

it('gives workers the rows of what they cannot divide: a glob, a blob, or a file with fileColumn', async () => {
  const parts = [0, 1].map((part) => write(`part-${part}.jsonl`, events.join('\n')));
  const expected = await byKind(jsonLines(parts)).toArray();
  const blob = new Blob([[...events, ...events].join('\n')]);
  for (const input of [join(folder, 'part-*.jsonl'), blob]) {
    expect(await byKind(jsonLines(input).parallel(TWO)).toArray()).toEqual(expected);
  }
  const named = jsonLines(parts[0], { fileColumn: 'file' }).parallel(TWO);
  expect(await named.map('file').distinct().toArray()).toEqual([parts[0]]);
});

const damaged = write('damaged.jsonl', events.map((line, at) => (at % 1000 === 700 ? '{oops' : line)).join('\r\n'));

it('reports a bad line by its number in the whole file, and only if it is needed', async () => {
  const ids = jsonLines(damaged).parallel(TWO).map('id');
  const { rows, error } = await untilError(ids);
  expect(rows).toHaveLength(700);
  expect(error).toBeInstanceOf(FileError);
  expect(error).toMatchObject({ line: 701, message: (await errorOf(jsonLines(damaged))).message });
  expect(await ids.local().limit(700).count()).toBe(700);
});

it('calls onError and onProgress in this thread, in order', async () => {
  const skipped = [];
  const progress = [];
  const source = jsonLines(damaged, {
    onError: ({ line }) => skipped.push(line),
    onProgress: (now) => progress.push(now),
  });
  expect(await source.parallel(TWO).count()).toBe(2997);
  expect(skipped).toEqual([701, 1701, 2701]);
  expect(progress.at(-1).bytesRead).toBe(progress.at(-1).totalBytes);

  skipped.length = 0;
  expect(await source.parallel(TWO).find((event) => event.id === 1699)).toMatchObject({ id: 1699 });
  expect(skipped).toEqual([701]);
});

it('fails as one thread does for a line that is too long, and for a file that is not there', async () => {
  const long = write('long', [...events, 'x'.repeat(5000), ...events].join('\n'));
  for (const source of [lines(long, { maxLineLength: 100, onError() {} }), lines(join(folder, 'absent'))]) {
    const { code, message } = await errorOf(source);
    expect(await errorOf(source.parallel(TWO).map(String))).toMatchObject({ code, message });
  }
});

it('never goes on in another file that takes the place of the one being read', async () => {
  const path = write('rotated.log', 'old\n'.repeat(100_000));
  const seen = new Set();
  const reading = lines(path)
    .parallel(TWO)
    .map(String)
    .forEach(async (line) => {
      if (seen.size === 0) await writeLines(range(0, 100_000), path);
      seen.add(line);
    });
  await expect(reading).rejects.toMatchObject({ code: 'FILE_ACCESS', message: expect.stringContaining('its place') });
  expect([...seen]).toEqual(['old']);
});

it('searches and pages a file, in this thread and on workers', async () => {
  const rows = Array.from({ length: 5000 }, (_, id) => ({ id, name: id % 100 === 0 ? 'Zoë' : 'Ann' }));
  const file = jsonLines(write('people.jsonl', rows.map((row) => JSON.stringify(row)).join('\n')));
  for (const query of [file, file.parallel(TWO)]) {
    const found = query.search('zoe', 'name').map('id');
    expect(await found.page({ offset: 48, limit: 5 })).toEqual({ rows: [4800, 4900], total: 50 });
    expect(await found.orderBy(desc()).page({ offset: 1, limit: 1 })).toEqual({ rows: [4800], total: 50 });
  }
});

it('reads Parquet in this thread, and hands the workers its rows', async () => {
  const path = join(folder, 'rows.parquet');
  await writeParquet(
    range(0, 3000)
      .parallel(TWO)
      .map((id) => ({ id, kind: id % 3, at: new Date(id) })),
    path,
  );
  const rows = parquet(path, { columns: { id: 'number', kind: 'number', at: 'date' } });
  const report = (query) =>
    query
      .where('id', '>=', 1000)
      .filter((row) => row.at.getTime() % 2 === 0)
      .groupBy('kind')
      .aggregate({ rows: count(), ids: sum('id') })
      .toArray();
  const expected = await report(rows);
  expect(expected.map(({ rows }) => rows)).toEqual([334, 333, 333]);
  expect(await report(rows.parallel(TWO))).toEqual(expected);
  await expect(parquet(write('rows.txt', 'id\n1\n')).parallel(TWO).count()).rejects.toThrow(FileError);
});
