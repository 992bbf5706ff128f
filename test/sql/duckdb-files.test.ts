import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { desc } from 'quern';
import { csv } from 'quern/node';
import { duckdb, toSql } from 'quern/sql';
import { afterAll, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'quern-sql-'));
afterAll(() => rmSync(folder, { recursive: true }));
const file = (name, text) => {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
};

const connection = await (await DuckDBInstance.create()).connect();
await connection.run("SET timezone = 'America/New_York'");
const db = duckdb(connection);

it("reads a CSV file as quern/node's csv() does", async () => {
  const path = file(
    "it's.csv",
    [
      'zip,"it\'s ""a"" name",note,amount,big,ok,at,unused',
      '00501,,,1.5,9007199254740993,true,2024-03-10T02:30:00+02:00,x',
      '#1,"a, ""b""\nc",NA,,,,2024-03-10 02:30:00,y',
      "7,'d',e,-1e3,-5,false,2024-03-10,z",
    ].join('\n'),
  );
  const columns = {
    zip: 'string',
    'it\'s "a" name': 'string',
    note: 'string?',
    amount: 'number?',
    big: 'bigint?',
    ok: 'boolean?',
    at: 'date',
  } as const;
  const expected = await csv(path, { columns }).toArray();
  expect(expected).toHaveLength(3);
  expect(await db.csv(path, columns).toArray()).toStrictEqual(expected);
});

it('joins CSV and Parquet files, given as a list or a pattern', async () => {
  const parts = [file('a.tsv', 'id\tname\n1\tAnn\n'), file('b.tsv', 'id\tname\n2\tBob\n')];
  for (const id of [1, 2])
    await connection.run(`COPY (SELECT ${id} AS id, ${id} * 10 AS age) TO '${join(folder, `${id}.parquet`)}'`);
  const rows = db
    .csv(parts, { id: 'number', name: 'string' }, { delimiter: '\t' })
    .join(duckdb(connection).parquet(join(folder, '*.parquet'), { id: 'number', age: 'number' }), {
      on: { id: 'id' },
      as: 'more',
    })
    .orderBy('id')
    .map((r) => `${r.name} ${r.more.age}`);
  expect(await rows.toArray()).toEqual(['Ann 10', 'Bob 20']);
});

it.each([
  ['string', ['""', 'NULL']],
  ['string?', ['""', 'NULL']],
  ['number', ['9007199254740992', '1152921504606846976', '1152921504606847000', '0.30000000000000004', '1e300']],
  ['boolean', [' true', 'FALSE ']],
  ['bigint', ['-12', '5.00', ' 7 ']],
  ['date', ['2024-01-01T10:00:00+02:00 ', '2024-01-01 10:00:00 -0330', '2024-01-01 10:00:00 UTC']],
  ['date', ['2024-01-01T10:00Z', '2024-01-01T10:00:00.123999999Z', '2024-01-01T10:00:00.123999999']],
] as const)("reads cells declared as %s as quern/node's csv() does (%#)", async (type, cells) => {
  const path = file('cells.csv', `id,x\n${cells.map((cell) => `1,${cell}\n`).join('')}`);
  expect(await db.csv(path, { x: type }).toArray()).toStrictEqual(await csv(path, { columns: { x: type } }).toArray());
});

it.each([
  ['number', '9007199254740993', 'a number would round'],
  ['number', 'N/A', 'is not a plain number'],
  ['boolean', 'maybe', 'is neither true nor false'],
  ['bigint', '1.5', 'is not a whole number'],
  ['bigint', '1.2E+18', 'is not a whole number'],
  ['date', '01/02/03', 'is not an ISO 8601 date'],
  ['date', '2024-01-01 10:00:00 America/New_York', 'is not an ISO 8601 date'],
] as const)('does not guess the %s in %s', async (type, cell, problem) => {
  const rows = db.csv(file('guess.csv', `id,x\n1,${cell}\n`), { id: 'number', x: type });
  await expect(rows.toArray()).rejects.toThrow(`column x holds "${cell}", which ${problem}`);
  expect(await rows.sum('id')).toBe(1);
});

it("finds each CSV file's columns by its own header", async () => {
  mkdirSync(join(folder, 'x=7'));
  const paths = [file('x=7/a.csv', 'x,y\n1,2\n'), file('x=7/b.csv', 'y,x\n3,4\n'), file('x=7/c.csv', 'x,z\n5,6\n')];
  expect(await db.csv(paths, { x: 'number', y: 'number?' }).orderBy('x').toArray()).toStrictEqual([
    { x: 1, y: 2 },
    { x: 4, y: 3 },
    { x: 5, y: undefined },
  ]);
});

it("does not round one Parquet file's numbers to another's type", async () => {
  const paths = [join(folder, 'whole.pq'), join(folder, 'fraction.pq')];
  await connection.run(`COPY (SELECT 1 AS x) TO '${paths[0]}' (FORMAT parquet)`);
  await connection.run(`COPY (SELECT CAST(1.5 AS double) AS x) TO '${paths[1]}' (FORMAT parquet)`);
  expect(await db.parquet(paths, { x: 'number' }).sum('x')).toBe(2.5);
});

it.each([
  ['a cell of the wrong type', () => db.csv(file('bad.csv', 'n\n1\nseven\n'), { n: 'number' }), /seven/],
  ['a row with too many cells', () => db.csv(file('ragged.csv', 'n,m\n1,2\n3,4,5\n'), { n: 'number' }), /ragged/],
  ['a column that the header lacks', () => db.csv(file('other.csv', 'm\n1\n'), { count: 'number' }), /count/],
  ['a file that is not there', () => db.parquet(join(folder, 'absent.parquet'), { n: 'number' }), /absent\.parquet/],
])('rejects %s', async (_, query, message) => {
  await expect(query().toArray()).rejects.toMatchObject({
    code: 'DATABASE_ERROR',
    message: expect.stringMatching(message),
  });
});

it('takes the column whose name matches exactly, and another case only if there is none', async () => {
  const path = file('case.csv', 't,T, Note \n1,2,x\n');
  expect(await db.csv(path, { T: 'number', note: 'string' }).toArray()).toEqual([{ T: 2, note: 'x' }]);
  expect(await db.csv(path, { t: 'number' }).toArray()).toEqual([{ t: 1 }]);
  expect(() => db.csv(path, { t: 'number', T: 'number' })).toThrow(/only in case/);
});

it('gives an optional column that no file has as missing', async () => {
  const path = join(folder, 'narrow.pq');
  await connection.run(`COPY (SELECT 1 AS id) TO '${path}' (FORMAT parquet)`);
  const columns = { id: 'number', n: 'number?', s: 'string?', at: 'date?', ok: 'boolean?', big: 'bigint?' } as const;
  for (const rows of [db.parquet(path, columns), db.csv(file('narrow.csv', 'id\n1\n'), columns)]) {
    const row = { id: 1, n: undefined, s: undefined, at: undefined, ok: undefined, big: undefined };
    expect(await rows.toArray()).toStrictEqual([row]);
    expect(await rows.where('at', '>', new Date(0)).count()).toBe(0);
    const used = rows.orderBy(desc('n'), 's', 'at').filter((r) => !r.ok && !(r.n > 1) && !r.s?.length && !r.big);
    expect(await used.map('id').toArray()).toEqual([1]);
    const { sql, parameters } = toSql(rows.where('n', '=', null).select('id'));
    expect((await connection.runAndReadAll(sql, parameters)).getRows()).toEqual([[1]]);
  }
});

it('reads the headers anew in each run', async () => {
  mkdirSync(join(folder, 'changing'));
  const rows = db.csv(join(folder, 'changing', '*'), { a: 'number' }).map('a');
  file('changing/x1.csv', 'a,b\n1,2\n');
  expect(await rows.toArray()).toEqual([1]);
  file('changing/x1.csv', '\n\n"b\nc",a\n1,2\n');
  file('changing/x[1].csv', '\ufeffa\r\n3\r\n');
  file('changing/y.csv', '');
  file('changing/z.csv.gz', gzipSync('a\n4\n'));
  expect(await rows.sorted().toArray()).toEqual([2, 3, 4]);
});

it.each([
  ['a,b,a\n1,2,3\n', /has a in columns 1 and 3/],
  ['a;b\n1;2\n', /Pass \{ delimiter: ';' \}/],
  ['"a"\t"b"\n1\t2\n', /Pass \{ delimiter: '\\t' \}/],
  ['a,b\r\n1,2\n3,4\r\n', /mixes LF and CRLF.*quern\/node/],
  ['a,b\n1,2\n3\n', /line 3: the header has 2 cells, and this row has 1/],
  ['a,b\n1,"x\n2,y\n', /line 2: a quoted cell does not end/],
  [Buffer.from('a,b\n1,\xe9\n', 'latin1'), /not in UTF-8/],
  ['Sales\na,b\n1,2\n', /lacks a, b. It has "Sales"/],
  ['', /it is empty/],
])('names the cause for the CSV file %j', async (text, message) => {
  await expect(db.csv(file('odd.csv', text), { a: 'number', b: 'string' }).toArray()).rejects.toMatchObject({
    code: 'DATABASE_ERROR',
    message: expect.stringMatching(message),
  });
});

it('does not take the columns of a file with semicolons for absent ones', async () => {
  await expect(db.csv(file('odd.csv', 'a;b\n1;2\n'), { a: 'number?' }).count()).rejects.toThrow(/delimiter/);
});

it('takes a quote inside a name in the header as it is', async () => {
  const path = file('inches.csv', 'a,5" disk,b,3" disk, "c,""d"" " \n1,2,3,4,5\n');
  const columns = { b: 'number', '3" disk': 'number', 'c,"d"': 'number' } as const;
  expect(await db.csv(path, columns).toArray()).toEqual([{ b: 3, '3" disk': 4, 'c,"d"': 5 }]);
});

it("finds an unnamed or a repeated column by DuckDB's name for it", async () => {
  const path = file('unnamed.csv', ',a,a,A\n0,1,2,3\n');
  const rows = db.csv(path, { column0: 'number', a_1: 'number?', A_2: 'number' });
  expect(await rows.toArray()).toEqual([{ column0: 0, a_1: 2, A_2: 3 }]);
});

it('reads the CSV files in a folder', async () => {
  mkdirSync(join(folder, 'whole', 'deeper'), { recursive: true });
  file('whole/1.csv', 'a\n1\n');
  file('whole/deeper/2.csv', 'a\n2\n');
  file('whole/notes.txt', 'a\n4\n');
  for (const path of ['whole', 'whole/']) expect(await db.csv(join(folder, path), { a: 'number' }).sum('a')).toBe(3);
});

it("gives a Parquet file's name and row numbers beside optional columns, unless it has such a column", async () => {
  const [plain, named] = [join(folder, 'virtual.pq'), join(folder, 'real.pq')];
  await connection.run(`COPY (SELECT 1 AS id) TO '${plain}' (FORMAT parquet);
    COPY (SELECT 2 AS id, 'own' AS filename) TO '${named}' (FORMAT parquet)`);
  const columns = { id: 'number?', filename: 'string', file_row_number: 'number?' } as const;
  expect(await db.parquet(plain, columns).toArray()).toEqual([{ id: 1, filename: plain, file_row_number: 0 }]);
  expect(await db.parquet(named, columns).toArray()).toEqual([{ id: 2, filename: 'own', file_row_number: 0 }]);
});

it.each(['csv', 'parquet'])('does not take a %s column that is spelt differently for an absent one', async (format) => {
  const path = join(folder, `spelling.${format}`);
  await connection.run(`COPY (SELECT 1 AS id, 2 AS "Unit Price", 3 AS amount) TO '${path}'`);
  const read = (columns) => db[format](path, { id: 'number', ...columns });

  const misspelt = read({ unitPrice: 'number?' });
  const advice = 'no column unitPrice, but there is "Unit Price"';
  await expect(misspelt.sum('unitPrice')).rejects.toThrow(advice);
  await expect(db.writeCsv(misspelt, join(folder, 'unwritten.csv'))).rejects.toThrow(advice);
  await expect(read({ amout: 'number?' }).toArray()).rejects.toThrow('there is "amount"');

  const both = read({ amout: 'number?', AMOUNT: 'number?', note: 'string?' });
  expect(await both.toArray()).toStrictEqual([{ id: 1, amout: undefined, AMOUNT: 3, note: undefined }]);
});
