import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { QuernError } from '../../src/errors.js';
import {
  batchesOf,
  csvSource,
  folder,
  freshPath,
  jsonLinesSource,
  linesSource,
  outcomeOf,
  rowsOf,
  save,
} from './files.js';

const numbered = (count) => Array.from({ length: count }, (_, index) => `${index}\n`).join('');

describe('lines', () => {
  test.each([
    ['', []],
    ['\uFEFF', []],
    ['\n', ['']],
    ['a', ['a']],
    [' a \n\n', [' a ', '']],
  ])('%j', async (text, rows) => expect(await rowsOf(linesSource(save(text), {}))).toEqual(rows));

  test('takes a file URL, and can be run again', async () => {
    const url = pathToFileURL(save('a\n', 'with space é.txt'));
    const source = linesSource(url, {});
    expect([await rowsOf(source), await rowsOf(source), await rowsOf(linesSource(url.href, {}))]).toEqual([
      ['a'],
      ['a'],
      ['a'],
    ]);
  });

  test('refuses bytes that are not UTF-8, after the lines ahead of them', async () => {
    const file = save(Buffer.from('ok\ncaf\xe9 \x80\nend\n', 'latin1'));
    const { rows, error } = await outcomeOf(linesSource(file, {}));
    expect(rows).toEqual(['ok']);
    expect(error).toBeInstanceOf(QuernError);
    expect(error).toMatchObject({ code: 'FILE_ENCODING', file, line: 2, column: 4, value: 'caf\uFFFD \uFFFD' });
    expect(error.message).toContain("encoding: 'windows-1252'");
    expect(await rowsOf(linesSource(file, { encoding: 'windows-1252' }))).toEqual(['ok', 'café €', 'end']);
    expect(await rowsOf(linesSource(file, { onError() {} }))).toEqual(['ok', 'end']);
  });

  test('reads an encoding of several bytes a character across chunks', async () => {
    const path = save(Buffer.of(0x93, 0xfa, 0x96, 0x7b, 0x0a));
    expect(await rowsOf(linesSource(path, { encoding: 'shift_jis' }, 1))).toEqual(['日本']);
  });

  test.each([
    ['UTF-16 that is cut short', Buffer.from('\uFEFFab', 'utf16le').subarray(0, 5), /not valid/],
    ['a workbook', Buffer.from('PK\x03\x04rest'), /Excel workbook/],
  ])('refuses %s', async (_, bytes, message) => {
    const { error } = await outcomeOf(linesSource(save(bytes), {}));
    expect(error).toMatchObject({ code: 'FILE_ENCODING', message: expect.stringMatching(message) });
  });

  test('gives what a cut gzip file holds, but never its cut line', async () => {
    const bytes = gzipSync(numbered(50_000));
    const { rows, error } = await outcomeOf(linesSource(save(bytes.subarray(0, bytes.length >> 1)), {}));
    expect(error).toMatchObject({ code: 'FILE_ENCODING', message: expect.stringContaining('cut short') });
    expect(rows.length).toBeGreaterThan(20_000);
    expect(rows.at(-1)).toBe(String(rows.length - 1));
  });

  test.each([1, 1000])('reads gzip files that were joined or padded, in chunks of %i', async (size) => {
    const path = save(Buffer.concat([gzipSync('a\n'), gzipSync('b\n'), Buffer.alloc(8)]));
    expect(await rowsOf(linesSource(path, {}, size))).toEqual(['a', 'b']);
  });

  test('refuses a long line without reading it all', async () => {
    let read = 0;
    const options = { maxLineLength: 1000, onProgress: ({ bytesRead }) => (read = bytesRead) };
    const { rows, error } = await outcomeOf(linesSource(save(`a\n${'x'.repeat(2_000_000)}`), options));
    expect(rows).toEqual(['a']);
    expect(error).toMatchObject({ code: 'FILE_ROW', line: 2, message: expect.stringContaining('maxLineLength') });
    expect(read).toBeLessThan(100_000);
  });

  test('reports progress up to the size on disk', async () => {
    const bytes = gzipSync(numbered(100));
    const seen = [];
    await rowsOf(linesSource(save(bytes), { onProgress: (progress) => seen.push(progress) }, 100));
    expect(seen[0]).toEqual({ bytesRead: 100, totalBytes: bytes.length });
    expect(seen.at(-1)).toEqual({ bytesRead: bytes.length, totalBytes: bytes.length });
  });
});

describe('jsonLines', () => {
  test.each([
    ['{"a":1,}', 8],
    ['{"a":NaN}', 6],
    ['{"a":"cut', 10],
    ['// note', 1],
  ])('places the fault in %s', async (value, column) => {
    const file = save(`1\n\n${value}\n2\n`);
    const { rows, error } = await outcomeOf(jsonLinesSource(file, {}));
    expect(rows).toEqual([1]);
    expect(error).toMatchObject({ code: 'FILE_ROW', file, line: 3, column, value });
  });

  test.each(['[{"a":1},{"a":2}]', '[\n{"a":1}\n]\n'])('says what to do with one JSON document: %j', async (text) => {
    expect((await outcomeOf(jsonLinesSource(save(text), {}))).error.message).toContain('JSON.parse');
  });

  test("gives a schema's output, and names the field that it refuses", async () => {
    const schema = z.object({ user: z.object({ id: z.number() }), at: z.coerce.date() });
    const path = save('{"user":{"id":1},"at":0}\n{"user":{"id":"x"},"at":0}\n');
    const { rows, error } = await outcomeOf(jsonLinesSource(path, { schema }));
    expect(rows).toEqual([{ user: { id: 1 }, at: new Date(0) }]);
    expect(error).toMatchObject({ code: 'FILE_ROW', line: 2, column: 'user.id', value: 'x' });
  });

  test('waits for an async schema', async () => {
    const schema = z.number().refine(async (value) => value !== 2);
    expect(await rowsOf(jsonLinesSource(save('1\n2\n3\n'), { schema, onError() {} }))).toEqual([1, 3]);
  });

  test("passes a schema's own error through, after the rows ahead of it", async () => {
    const own = new Error('own');
    const validate = (value) => {
      if (value === 2) throw own;
      return { value };
    };
    const source = jsonLinesSource(save('1\n2\n'), { schema: { '~standard': { version: 1, vendor: 'x', validate } } });
    expect(await outcomeOf(source)).toEqual({ rows: [1], error: own });
  });
});

describe.each([
  ['lines', linesSource, {}],
  ['jsonLines', jsonLinesSource, {}],
  ['csv', csvSource, { columns: { 0: 'number' } }],
])('%s', (name, source, options) => {
  const bad = Buffer.from(`0\n1\n\xff\n${numbered(40_000)}`, 'latin1');

  test('calls onError only once the rows after a bad one are asked for', async () => {
    const lines = [];
    const batches = batchesOf(source(save(bad), { ...options, onError: (error) => lines.push(error.line) }));
    await batches.next();
    expect(lines).toEqual([]);
    await batches.next();
    expect(lines).toEqual([3]);
    await batches.return();
  });

  test.skipIf(!existsSync('/proc/self/fd')).each([
    ['plain', bad],
    ['gzipped', gzipSync(bad)],
  ])('closes a %s file on every exit', async (_, bytes) => {
    const path = save(bytes);
    const linkOf = (fd) => (existsSync(`/proc/self/fd/${fd}`) ? readlinkSync(`/proc/self/fd/${fd}`) : '');
    const isOpen = () => readdirSync('/proc/self/fd').some((fd) => linkOf(fd) === path);
    const own = new Error('own');
    const fail = () => {
      throw own;
    };

    const batches = batchesOf(source(path, options, 1000));
    await batches.next();
    expect(isOpen()).toBe(true);
    await batches.return();
    expect(isOpen()).toBe(false);

    for (const [more, error] of [
      [{}, expect.any(QuernError)],
      [{ onError() {} }, undefined],
      [{ onError: fail }, own],
      [{ onProgress: fail }, own],
    ]) {
      expect((await outcomeOf(source(path, { ...options, ...more }))).error).toEqual(error);
      expect(isOpen()).toBe(false);
    }
  });

  test.each([
    [freshPath(), /no such file/],
    [folder, /a folder/],
  ])('names a file that it cannot read', async (file, message) => {
    const { error } = await outcomeOf(source(file, options));
    expect(error).toMatchObject({ code: 'FILE_ACCESS', file, message: expect.stringMatching(message) });
  });

  test.each([
    [undefined, {}, 'the path is undefined'],
    [new URL('data:,a'), {}, 'Give a path or a file URL'],
    ['a', 'utf8', 'the options are "utf8"'],
    ['a', { encodng: 'latin1' }, 'no option encodng'],
    ['a', { encoding: 'ansi' }, 'encoding is "ansi"'],
    ['a', { maxLineLength: 0 }, 'maxLineLength is 0'],
  ])('refuses the arguments %s and %j', (path, given, message) => {
    expect(() => source(path, given)).toThrow(new RegExp(`^${name}: .*${message}`));
  });
});
