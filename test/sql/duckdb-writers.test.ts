import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import Decimal from 'decimal.js';
import { count, decimal, desc, from, json, optional, sum, sumBigInt, toArray } from 'quern';
import { csv, writeCsv } from 'quern/node';
import { duckdb } from 'quern/sql';
import { afterAll, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'quern-copy-'));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);

const instance = await DuckDBInstance.create();
const connection = await instance.connect();
await connection.run(`SET timezone = 'America/New_York';
  CREATE TABLE sales (id integer, name varchar, price decimal(10, 2), score double, big bigint, ok boolean, day date,
    seen timestamp, meta json);
  INSERT INTO sales VALUES
    (1, '=1+1', 19.99, 2, 9007199254740993, true, '2024-02-29', '1969-12-31 23:59:59.9999', '{"a": 1}'),
    (2, 'a, "b"', 0.25, 'NaN', -1, false, '1999-01-01', '2024-03-10 02:30:00.123', '[]'),
    (3, '-5', 1.01, 1e21, NULL, NULL, '2024-01-01', NULL, NULL)`);
const db = duckdb(connection);
const COLUMNS = {
  id: 'number',
  name: 'string',
  price: 'number',
  score: 'number',
  big: 'bigint?',
  ok: 'boolean?',
  day: 'date',
  seen: 'date?',
} as const;
const sales = db.table('sales', COLUMNS).orderBy(desc('id'));

async function typesIn(path) {
  const rows = (await connection.runAndReadAll('DESCRIBE FROM read_parquet($1)', [path])).getRows();
  return Object.fromEntries(rows.map(([name, type]) => [name, type]));
}

it('writes Parquet with the stored types, in order', async () => {
  const path = at("it's.parquet");
  expect(await db.writeParquet(sales, path)).toBe(3);
  expect(await db.parquet(path, COLUMNS).toArray()).toStrictEqual(await sales.toArray());
  expect(await typesIn(path)).toEqual({
    id: 'INTEGER',
    name: 'VARCHAR',
    price: 'DECIMAL(10,2)',
    score: 'DOUBLE',
    big: 'BIGINT',
    ok: 'BOOLEAN',
    day: 'DATE',
    seen: 'TIMESTAMP WITH TIME ZONE',
  });
});

it('writes computed fields under their own names, however long', async () => {
  const long = `a "long" name ${'x'.repeat(80)}`;
  const totals = sales
    .where('id', '<', 9)
    .aggregate({ n: count(), [long]: sum('id'), t1: sumBigInt('big') })
    .extend({ half: (r) => r.n / 2, inner: (r) => ({ 'a b': r.n, one: 'x' }), none: () => undefined });
  await db.writeParquet(totals, at('totals.parquet'));
  expect(await typesIn(at('totals.parquet'))).toEqual({
    n: 'BIGINT',
    [long]: 'BIGINT',
    t1: 'DECIMAL(38,0)',
    half: 'DOUBLE',
    inner: 'STRUCT("a b" BIGINT, one VARCHAR)',
    none: 'VARCHAR',
  });
  const read = db.parquet(at('totals.parquet'), { [long]: 'number', t1: 'bigint', half: 'number' });
  expect(await read.toArray()).toEqual([{ [long]: 6, t1: 9007199254740992n, half: 1.5 }]);
});

it('writes decimals and JSON as such, and columnsOf knows JSON', async () => {
  const columns = { price: decimal(Decimal), meta: optional(json()) };
  await db.writeParquet(db.table('sales', columns), at('exact.parquet'));
  expect(await typesIn(at('exact.parquet'))).toEqual({ price: 'DECIMAL(10,2)', meta: 'JSON' });
  const found = db.table('sales', await db.columnsOf('sales'));
  expect(await found.orderBy('id').map('meta').toArray()).toEqual([{ a: 1 }, [], undefined]);
});

it('writes lists', async () => {
  const columns = { tags: 'string[]?', marks: 'number[]' } as const;
  const lists = db.query(`FROM (VALUES (['a', 'b, "c"'], [1.5]), (NULL, [])) AS t (tags, marks)`, columns);
  await db.writeParquet(lists, at('lists.parquet'));
  await db.writeCsv(lists, at('lists.csv'));
  const expected = await lists.toArray();
  expect(await db.parquet(at('lists.parquet'), columns).toArray()).toStrictEqual(expected);
  expect(await csv(at('lists.csv'), { columns }).toArray()).toStrictEqual(expected);
  expect(await db.parquet(at('lists.parquet'), { absent: 'string[]?' }).map('absent').toArray()).toEqual([
    undefined,
    undefined,
  ]);
});

it.each([
  ['a.csv', {}],
  ['a.tsv', {}],
  ['b.csv', { delimiter: ';', escapeFormulas: false }],
])("writes %s with %o as quern/node's writeCsv does", async (name, options) => {
  const rows = sales.omit('day').rename({ name: '@name' });
  expect(await db.writeCsv(rows, at(name), options)).toBe(3);
  await writeCsv(rows, at(`node-${name}`), options);
  expect(readFileSync(at(name), 'utf8')).toBe(readFileSync(at(`node-${name}`), 'utf8'));
});

it('keeps the order of many rows, and rewrites the file that it reads', async () => {
  const path = at('many.csv');
  await db.writeCsv(db.query('SELECT range AS n FROM range(300000)', { n: 'number' }), path);
  await db.writeCsv(db.csv(path, { n: 'number' }).orderBy(desc('n')), path);
  expect(
    await csv(path, { columns: { n: 'number' } })
      .indexed()
      .every(([index, { n }]) => n === 299_999 - index),
  ).toBe(true);
});

it('leaves the old file when the query fails or is aborted', async () => {
  const path = at('kept.csv');
  writeFileSync(path, 'old');
  const fails = db.query("SELECT CAST(if(range < 99999, '1', 'x') AS integer) AS n FROM range(100000)", {
    n: 'number',
  });
  await expect(db.writeCsv(fails, path)).rejects.toMatchObject({ code: 'DATABASE_ERROR' });
  const endless = db.query('SELECT sum(range) AS n FROM range(1000000000000)', { n: 'number' });
  const aborted = db.writeCsv(endless.options({ signal: AbortSignal.timeout(200) }), path);
  await expect(aborted).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(readFileSync(path, 'utf8')).toBe('old');
});

const elsewhere = duckdb(await instance.connect()).table('sales', COLUMNS);

it.each([
  [sales.map('id'), 'BAD_ROW', /no named fields/],
  [sales.map((r) => ({ inner: { id: r.id } })), 'BAD_ROW', /inner is .* no cell can hold/],
  [sales.aggregate({ all: toArray() }), 'BAD_ROW', /all is .* no cell can hold/],
  [sales.extend({ ID: 'id' }), 'BAD_ROW', /only in case/],
  [sales.local().filter((r) => r.id > Math.random()), 'BAD_ARGUMENT', /not run wholly/],
  [from([{ id: 1 }]), 'BAD_ARGUMENT', /not run wholly/],
  [elsewhere, 'BAD_ARGUMENT', /not run wholly/],
])('refuses what it cannot write (%#)', async (query, code, message) => {
  await expect(db.writeCsv(query, at('refused.csv'))).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
  expect(existsSync(at('refused.csv'))).toBe(false);
});
