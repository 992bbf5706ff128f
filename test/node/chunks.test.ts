import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textSettings } from '../../src/files/options.js';
import { readSpan, splittableStats } from '../../src/node/line-spans.js';
import { csvSource, jsonLinesSource, linesSource, outcomeOf, rowsOf, save } from './files.js';

const SAVED_AS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16LE with no mark': (text) => Buffer.from(text, 'utf16le'),
  gzip: (text) => gzipSync(text),
};

const FILES = [
  ['lines', linesSource, 'café\r\n\r\n😀\uFFFD\r\uFEFFb\n\nlast', ['café', '', '😀\uFFFD', '\uFEFFb', '', 'last']],
  ['jsonLines', jsonLinesSource, '{"a":"é\u2028x"}\r\n \n[1]\rnull\n', [{ a: 'é\u2028x' }, [1], null]],
  [
    'csv',
    csvSource,
    '"x,y",z\r\n"a""b",é\r\n\r\n"1\r\n2\n", 😀 \n\uFEFFq, "r, s"\r5" disk,""',
    [
      { 'x,y': 'a"b', z: 'é' },
      { 'x,y': '1\r\n2\n', z: '😀' },
      { 'x,y': '\uFEFFq', z: 'r, s' },
      { 'x,y': '5" disk', z: '' },
    ],
  ],
];

describe.each(FILES)('%s, cut at every byte', (_, source, text, rows) => {
  test.each(Object.keys(SAVED_AS))('in %s', async (form) => {
    const bytes = SAVED_AS[form](text);
    const path = save(bytes);
    const sizes = Array.from(bytes, (_, index) => index + 1);
    for (const read of await Promise.all(sizes.map((size) => rowsOf(source(path, {}, size))))) {
      expect(read).toEqual(rows);
    }
  });
});

test('rows, skipped rows and errors do not depend on the chunks, whatever the file holds', async () => {
  const piece = fc.constantFrom(
    ...'a 1 1,5 1.234 é , , ; " " "" Total'.split(' '),
    ' ',
    '\n',
    '\n',
    '\r\n',
    '\r',
    0xe9,
  );
  const options = fc.record(
    { maxLineLength: fc.integer({ min: 4, max: 20 }), columns: fc.constant({ a: 'string', b: 'number?' }) },
    { requiredKeys: [] },
  );
  const run = async (source, path, given, size?) => {
    const skipped = [];
    const onError = (error) => skipped.push(error.message);
    const { rows, error } = await outcomeOf(source(path, { ...given, onError }, size));
    if (error) expect(error.code).toMatch(/^FILE_/);
    return { rows, skipped, error: error && [error.code, error.line] };
  };
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('a,b\n', 'a;b\r\n', ''),
      fc.array(piece, { maxLength: 30, size: 'max' }),
      options,
      fc.integer({ min: 1, max: 7 }),
      async (header, pieces, { columns, ...limit }, size) => {
        const path = save(Buffer.concat([header, ...pieces].map((part) => Buffer.from(part === 0xe9 ? [part] : part))));
        const csvOptions = { columns, ...limit };
        expect(await run(csvSource, path, csvOptions, size)).toEqual(await run(csvSource, path, csvOptions));
        expect(await run(linesSource, path, limit, size)).toEqual(await run(linesSource, path, limit));
      },
    ),
    { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
  );
});

describe('byte ranges', () => {
  const bytes = Buffer.from('\uFEFFé\r\n\n\rab\r\uFEFFc\nlast');
  const fileSettings = (file, options, size?) => ({ ...textSettings(options, size), file });
  const linesIn = async (settings, start, end) => {
    const lines = [];
    for await (const found of readSpan(structuredClone({ format: 'lines', settings }), { start, end }))
      lines.push(...found);
    return lines;
  };

  test.each([1, 3, 1000])('give each line once, wherever they are cut, in chunks of %i', async (size) => {
    const settings = fileSettings(save(bytes), {}, size);
    for (let first = 0; first <= bytes.length; first++) {
      for (const second of [first, first + 1, first + 4]) {
        const borders = [0, first, second, Math.max(second, bytes.length)];
        const parts = await Promise.all([0, 1, 2].map((at) => linesIn(settings, borders[at], borders[at + 1])));
        expect(parts.flat()).toEqual(['é', '', '', 'ab', '\uFEFFc', 'last']);
      }
    }
  });

  test('give a line to the range in which it starts', async () => {
    const settings = fileSettings(save('ab\ncd\nef\n'), {});
    expect(await linesIn(settings, 1, 3)).toEqual([]);
    expect(await linesIn(settings, 3, 4)).toEqual(['cd']);
  });

  test('are offered only for uncompressed UTF-8', async () => {
    const sizeOf = async (content, options = {}) => (await splittableStats(fileSettings(save(content), options)))?.size;
    expect(await sizeOf('ab\n')).toBe(3);
    expect(await sizeOf(gzipSync('ab\n'))).toBeUndefined();
    expect(await sizeOf(Buffer.from('\uFEFFab', 'utf16le'))).toBeUndefined();
    expect(await sizeOf('ab\n', { encoding: 'latin1' })).toBeUndefined();
  });
});
