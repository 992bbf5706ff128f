import {
  chmodSync,
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { from, of, range } from 'quern';
import { csv, jsonLines, lines, writeCsv, writeJsonLines, writeLines } from 'quern/node';
import { describe, expect, test } from 'vitest';
import { freshPath, save } from './files.js';

async function csvText(rows, options?, name?) {
  const path = freshPath(name);
  await writeCsv(from(rows), path, options);
  return readFileSync(path, 'utf8');
}

function emptyFolder() {
  const path = freshPath('folder');
  mkdirSync(path);
  return path;
}

describe('every writer', () => {
  test('counts rows, and compresses a .gz file', async () => {
    const path = freshPath('numbers.GZ');
    expect(await writeLines(range(0, 100_000), path)).toBe(100_000);
    expect(gunzipSync(readFileSync(path)).toString()).toBe(`${range(0, 100_000).toArray().join('\n')}\n`);
    expect(await writeLines(of(), path)).toBe(0);
    expect(await lines(path).toArray()).toEqual([]);
  });

  test.each(['out.txt', 'out.gz'])('leaves %s as it was, and nothing beside it, on failure', async (name) => {
    const folder = emptyFolder();
    writeFileSync(join(folder, name), 'old');
    const own = new Error('own');
    const failing = range(0, 100_000).peek((value) => {
      if (value === 90_000) throw own;
    });
    await expect(writeLines(failing, join(folder, name))).rejects.toBe(own);
    expect(readdirSync(folder)).toEqual([name]);
    expect(readFileSync(join(folder, name), 'utf8')).toBe('old');
  });

  test('keeps the query no more than a buffer ahead of the disk', async () => {
    const folder = emptyFolder();
    let furthestAhead = 0;
    const rows = range(0, 2000).map((index) => {
      const onDisk = statSync(join(folder, readdirSync(folder)[0])).size;
      furthestAhead = Math.max(furthestAhead, index * 1000 - onDisk);
      return 'x'.repeat(999);
    });
    await writeLines(rows, join(folder, 'out.txt'));
    expect(furthestAhead).toBeGreaterThan(0);
    expect(furthestAhead).toBeLessThan(100_000);
  });

  test.skipIf(process.platform === 'win32')('rewrites its own input, through a link, and keeps its mode', async () => {
    const path = save('1\n2\n');
    const link = freshPath();
    chmodSync(path, 0o600);
    symlinkSync(path, link);
    await writeJsonLines(
      jsonLines(link).map((n) => ({ n })),
      link,
    );
    expect(readFileSync(path, 'utf8')).toBe('{"n":1}\n{"n":2}\n');
    expect([lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777]).toEqual([true, 0o600]);
  });

  test.skipIf(process.platform === 'win32')('adds to an open descriptor, as for node report.js >> log', async () => {
    const path = save('earlier\n');
    const descriptor = openSync(path, 'a');
    await writeLines(of('later'), `/dev/fd/${descriptor}`).finally(() => closeSync(descriptor));
    expect(readFileSync(path, 'utf8')).toBe('earlier\nlater\n');
  });

  test.each([
    [
      'an absent folder',
      () => writeLines(of('a'), join(freshPath(), 'a.txt')),
      'FILE_ACCESS',
      'no such file or folder',
    ],
    ['a folder', () => writeLines(of('a'), emptyFolder()), 'FILE_ACCESS', 'a folder'],
    ['an array', () => writeLines(['a'], freshPath()), 'BAD_ARGUMENT', 'from(rows)'],
    ['a line end', () => writeLines(of('a', 'b\nc'), freshPath()), 'BAD_ROW', 'row 2'],
    ['an object as a line', () => writeLines(of({}), freshPath()), 'BAD_ROW', 'writeJsonLines'],
    ['undefined as JSON', () => writeJsonLines(of(undefined), freshPath()), 'BAD_ROW', 'undefined'],
    ['a bigint as JSON', () => writeJsonLines(of({ id: 1n }), freshPath()), 'BAD_ROW', '{ id: 1n }'],
    ['a Map as JSON', () => writeJsonLines(of({ by: new Map([[1, 2]]) }), freshPath()), 'BAD_ROW', 'Map'],
    ['a promise as JSON', () => writeJsonLines(of(Promise.resolve({ a: 1 })), freshPath()), 'BAD_ROW', 'mapAsync'],
    ['an error as JSON', () => writeJsonLines(of({ why: new Error('lost') }), freshPath()), 'BAD_ROW', 'no Error'],
    [
      'a promise as a row of cells',
      () => csvText([Promise.resolve({ a: 1 })], { columns: ['a'] }),
      'BAD_ROW',
      'mapAsync',
    ],
    ['a Map as a row of cells', () => csvText([{ a: 1 }, new Map([['a', 2]])]), 'BAD_ROW', 'row 2'],
    ['a new field', () => csvText([{ a: 1 }, { a: 1, b: 2 }]), 'BAD_ROW', 'the field b'],
    ['a header like a sep line', () => csvText([{ 'sep=;': 1 }]), 'BAD_ROW', 'Rename'],
    ['a nested cell', () => csvText([{ a: [[1]] }]), 'BAD_ROW', '[[1]] in a'],
    ['a row with no fields', () => csvText([1]), 'BAD_ROW', 'no named fields'],
    ['a repeated column', () => csvText([], { columns: ['a', 'a'] }), 'BAD_ARGUMENT', 'different names'],
  ])('refuses %s', async (_, write, code, message) => {
    await expect(write()).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
  });
});

describe('writeCsv', () => {
  test('keeps formulas as text, and leaves negative numbers alone', async () => {
    const rows = ['=1+1', '@A1', '+1 555', '-a', '-5.5', -5, '-'].map((v) => ({ v }));
    expect(await csvText(rows)).toBe("v\n'=1+1\n'@A1\n'+1 555\n'-a\n-5.5\n-5\n-\n");
    expect(await csvText([{ '=h': '=1' }])).toBe("'=h\n'=1\n");
    expect(await csvText([{ '=h': '=1' }], { escapeFormulas: false })).toBe('=h\n=1\n');
  });

  test('a file that is read and written again stays the same', async () => {
    const written = await csvText(['=1+1', "'@home'", "'-'"].map((v) => ({ v })));
    expect(written).toBe("v\n'=1+1\n'@home'\n'-'\n");
    expect(await csvText(await csv(save(written)).toArray())).toBe(written);
  });

  test('unescapeFormulas reads the formulas back', async () => {
    const rows = ['=1+1', '+44 20', '\tx', ' -a', '-5', "'-5"].map((v) => ({ '@v': v }));
    expect(await csv(save(await csvText(rows)), { unescapeFormulas: true }).toArray()).toEqual(rows);
  });

  test('takes columns, a delimiter, a decimal mark and a byte order mark', async () => {
    const options = { columns: ['b', 'toString', 'a'], delimiter: ';', decimal: ',', bom: true };
    expect(await csvText([{ a: 1.5, b: 'x', c: 0 }], options)).toBe('\uFEFFb;toString;a\nx;;1,5\n');
    expect(await csvText([], { columns: ['a', 'b'] }, 'a.tsv')).toBe('a\tb\n');
  });

  test('one column with a decimal comma is read back', async () => {
    const rows = [{ n: 1.5 }, { n: 1.234 }, { n: 2 }];
    const written = await csvText(rows, { delimiter: ';', decimal: ',' });
    expect(await csv(save(written), { columns: { n: 'number' } }).toArray()).toEqual(rows);
  });

  const piece = fc.constantFrom(...'a b é 1 , ; | " \' = - Total NA'.split(' '), ' ', '\t', '\n', '\r', '\uFEFF');
  const text = fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(''));
  const numRuns = Number(process.env.FUZZ_RUNS ?? 150);
  const delimiter = fc.constantFrom(',', ';', '\t', '|');

  test('text is read back equal, with no options for the reader', async () => {
    const table = fc
      .uniqueArray(text.filter(Boolean), { minLength: 1, maxLength: 3 })
      .chain((names) => fc.array(fc.record(Object.fromEntries(names.map((name) => [name, text]))), { maxLength: 4 }));
    const path = freshPath();
    await fc.assert(
      fc.asyncProperty(table, delimiter, async (rows, delimiter) => {
        await writeCsv(from(rows), path, { delimiter, escapeFormulas: false });
        expect(await csv(path).toArray()).toEqual(rows);
      }),
      {
        seed: 6,
        numRuns,
        examples: [
          [[{ a: 'a', b: 'b' }], ','],
          [[{ a: 'Total', b: '1' }], ';'],
          [[{ a: '', b: '' }], '\t'],
        ],
      },
    );
  });

  test('typed values are read back equal, given only the columns', async () => {
    const maybe = (values) => fc.option(values, { nil: undefined });
    const row = fc.record({
      n: maybe(
        fc.oneof(
          fc.double(),
          fc.integer({ min: -9999, max: 9999 }).map((n) => n / 1000),
        ),
      ),
      i: maybe(fc.bigInt()),
      b: maybe(fc.boolean()),
      d: maybe(fc.date({ noInvalidDate: true })),
      s: maybe(text.filter(Boolean)),
    });
    const columns = { n: 'number?', i: 'bigint?', b: 'boolean?', d: 'date?', s: 'string?' };
    const path = freshPath();
    await fc.assert(
      fc.asyncProperty(fc.array(row), delimiter, fc.constantFrom('.', ','), async (rows, delimiter, decimal) => {
        await writeCsv(from(rows), path, { columns: Object.keys(columns), delimiter, decimal, escapeFormulas: false });
        expect(await csv(path, { columns }).toArray()).toEqual(rows);
      }),
      { seed: 6, numRuns },
    );
  });
});
