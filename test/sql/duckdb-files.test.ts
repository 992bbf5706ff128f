import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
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
