import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { csv } from 'quern/node';
import { duckdb } from 'quern/sql';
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
  ['bigint', ['-12', '5.00', ' 7 ']],
  ['date', ['2024-01-01T10:00:00+02:00 ', '2024-01-01 10:00:00 -0330', '2024-01-01 10:00:00 UTC']],
  ['date', ['2024-01-01T10:00Z', '2024-01-01T10:00:00.123999999Z', '2024-01-01T10:00:00.123999999']],
] as const)("reads cells declared as %s as quern/node's csv() does (%#)", async (type, cells) => {
  const path = file('cells.csv', `id,x\n${cells.map((cell) => `1,${cell}\n`).join('')}`);
  expect(await db.csv(path, { x: type }).toArray()).toStrictEqual(await csv(path, { columns: { x: type } }).toArray());
});

it.each([
  ['number', '9007199254740993', 'a number would round'],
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
