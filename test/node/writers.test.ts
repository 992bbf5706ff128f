import {
  chmodSync,
  chownSync,
  closeSync,
  existsSync,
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
import { gunzipSync, gzipSync, inflateRawSync } from 'node:zlib';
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

describe('the target', () => {
  test.each([
    ['a.parquet', 'writeParquet'],
    ['a.XLSX', 'workbook'],
    ['a.csv.zip', 'archive'],
  ])('may not be named %s', async (name, advice) => {
    const path = freshPath(name);
    for (const write of [writeCsv, writeJsonLines, writeLines]) await expect(write(of(), path)).rejects.toThrow(advice);
    expect(existsSync(path)).toBe(false);
  });

  test.skipIf(process.platform === 'win32')('stays a link, though it led nowhere', async () => {
    const folder = emptyFolder();
    symlinkSync('second', join(folder, 'first'));
    symlinkSync('real.txt', join(folder, 'second'));
    await writeLines(of('a'), join(folder, 'first'));
    expect(lstatSync(join(folder, 'first')).isSymbolicLink()).toBe(true);
    expect(readFileSync(join(folder, 'real.txt'), 'utf8')).toBe('a\n');
    symlinkSync('circle', join(folder, 'circle'));
    await expect(writeLines(of('a'), join(folder, 'circle'))).rejects.toThrow('circle');
  });

  test.runIf(process.getuid?.() === 0)('keeps its owner when root writes it', async () => {
    const path = save('old\n');
    chownSync(path, 1234, 5678);
    await writeLines(of('new'), path);
    expect(statSync(path)).toMatchObject({ uid: 1234, gid: 5678, size: 4 });
  });
});

describe("writeCsv's dates", () => {
  const at = new Date('2024-07-05T22:04:09.007Z');

  test.each([
    [{ dateFormat: 'DD.MM.YYYY' }, '05.07.2024'],
    [{ dateFormat: 'dd/MM/yyyy HH:mm:ss', timeZone: 'Europe/Berlin' }, '06/07/2024 00:04:09'],
    [{ dateFormat: 'MMM D, YY h:mm A Z', timeZone: '-03:30' }, '"Jul 5, 24 6:34 PM -03:30"'],
    [{ timeZone: 'Europe/Berlin' }, '2024-07-06T00:04:09.007+02:00'],
  ])('%j', async (options, cell) => expect(await csvText([{ at }], options)).toBe(`at\n${cell}\n`));

  test.each([undefined, 'excel', 'D/M/YYYY h:mm:ss.SSS a Z'])('in the format %s are read back', async (dateFormat) => {
    const rows = [at, new Date('1900-02-10T00:00Z'), new Date('1969-12-31T12:00Z')].map((date) => ({ date }));
    const options = { dateFormat, timeZone: 'Asia/Kolkata' };
    expect(await csv(save(await csvText(rows, options)), { ...options, columns: { date: 'date' } }).toArray()).toEqual(
      rows,
    );
  });

  test('are refused where the format would change them', async () => {
    await expect(csvText([{ at: new Date('1950-01-01') }], { dateFormat: 'DD/MM/YY' })).rejects.toThrow('whose year');
    await expect(csvText([], { dateFormat: '%Y-%m-%d' })).rejects.toMatchObject({ code: 'BAD_ARGUMENT' });
  });
});

describe('append', () => {
  const add = (path, rows, options = {}) => writeCsv(from(rows), path, { append: true, ...options });

  test('starts a file, and then writes no second header or mark', async () => {
    const path = freshPath();
    for (const a of [1, 2]) expect(await add(path, [{ a }], { bom: true })).toBe(1);
    await add(path, [], { columns: ['a'] });
    expect(readFileSync(path, 'utf8')).toBe('\uFEFFa\n1\n2\n');
  });

  test("follows the file's order, delimiter and line ends, and ends its last line", async () => {
    const path = save('b;a;c\r\n1;2;3');
    await add(path, [{ a: 5, b: 4 }]);
    expect(readFileSync(path, 'utf8')).toBe('b;a;c\r\n1;2;3\r\n4;5;\r\n');
  });

  test('keeps to a decimal comma', async () => {
    const path = save('a;b\nx;1,5\n');
    await add(path, [{ a: 'y', b: 2.5 }]);
    expect(readFileSync(path, 'utf8')).toBe('a;b\nx;1,5\ny;2,5\n');
  });

  test.each(['a,b\nx,"1,5"\n', 'b\n"1,5"\n', 'a,b\nx,"1,50 €"\n'])(
    'writes no number that the decimal commas of %j would turn into thousands',
    async (text) => {
      const path = save(text);
      await add(path, [{ b: 1.234 }, { b: -12.345 }]);
      const read = csv(path, { columns: { b: 'number' } });
      expect(await read.map('b').toArray()).toEqual([1.5, 1.234, -12.345]);
    },
  );

  test('advises a way to mark totals as data that changes no other cell', async () => {
    const path = save('a;b\nx;-1.204,50\nTotal;5\n');
    await expect(add(path, [{ a: 'y', b: 1 }])).rejects.toThrow('{ delimiter: ";", escapeFormulas: false }');
    await writeCsv(csv(path, { totalsRow: 'keep' }), path, { delimiter: ';', escapeFormulas: false });
    await add(path, [{ a: 'y', b: 1 }]);
    const read = csv(path, { columns: { b: 'number' } });
    expect(await read.map('b').toArray()).toEqual([-1204.5, 5, 1]);
  });

  test('leaves a gzipped file as one stream, which is all that browsers read', async () => {
    const path = save(gzipSync('a\n1'), 'a.csv.gz');
    await add(path, [{ a: 2 }]);
    const GZIP_HEADER_BYTES = 10;
    expect(inflateRawSync(readFileSync(path).subarray(GZIP_HEADER_BYTES)).toString()).toBe('a\n1\n2\n');
  });

  test.each(['a.csv', 'a.csv.gz'])('loses none of several appends at once to a new %s', async (name) => {
    const path = freshPath(name);
    await Promise.allSettled([[{ a: 1 }], [{ b: 0 }], [{ a: 2 }], [{ a: 3 }]].map((rows) => add(path, rows)));
    expect(await lines(path).toArray()).toEqual(['a', '1', '2', '3']);
  });

  test('adds to a gzipped file, and may read the file that it adds to', async () => {
    const path = save(gzipSync(`a\n${'1\n'.repeat(100_000)}2`), 'a.csv.gz');
    await writeCsv(csv(path), path, { append: true });
    expect(await csv(path, { columns: { a: 'number' } }).sum('a')).toBe(200_004);
  });

  test.each([
    ['a\n1\n', [...Array(50_000).fill({ a: 1 }), { b: 1 }], {}, "the file's header lacks"],
    ['a,b\n1,2\n', [{ a: 1 }], { columns: ['a', 'c'] }, 'its header has "a", "b"'],
    [Buffer.from('\uFEFFa\n1\n', 'utf16le'), [{ a: 1 }], {}, 'not UTF-8'],
    [Buffer.from('a\né\n', 'latin1'), [{ a: 1 }], {}, 'not UTF-8'],
  ])('leaves the file as it was on failure (%#)', async (content, rows, options, message) => {
    const path = save(content);
    await expect(add(path, rows, options)).rejects.toThrow(message);
    expect(readFileSync(path)).toEqual(Buffer.from(content));
  });
});
