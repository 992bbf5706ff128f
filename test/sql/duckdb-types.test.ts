import { DuckDBInstance } from '@duckdb/node-api';
import { duckdb } from 'quern/sql';
import { expect, it } from 'vitest';

const connection = await (await DuckDBInstance.create()).connect();
await connection.run("SET timezone = 'America/New_York'");
const db = duckdb(connection);

it.each([
  ['timestamp_ns', ''],
  ['timestamptz_ns', '+00'],
])('rounds a %s down, and compares it with any date', async (type, zone) => {
  const texts = ['1969-12-31 23:59:59.999999999', '2024-01-01 00:00:00.000999999'];
  await connection.run(`CREATE OR REPLACE TABLE times (time ${type})`);
  await connection.run(`INSERT INTO times VALUES ${texts.map((text) => `('${text}${zone}')`)}`);
  const times = db.table('times', { time: 'date' }).map('time').sorted();
  const expected = [new Date(-1), new Date('2024-01-01')];
  expect(await times.toArray()).toEqual(expected);
  expect(await times.where([], '=', expected[1]).count()).toBe(1);
  expect(await times.where([], 'between', [new Date('1000-01-01'), new Date('9000-01-01')]).count()).toBe(2);
});

it('takes a column of nothing but NULL as a number', async () => {
  await connection.run('CREATE VIEW blank AS SELECT NULL AS n');
  const rows = db.table('blank', { n: 'number?' }).orderBy('n');
  expect(await rows.toArray()).toStrictEqual([{ n: undefined }]);
});

it('joins an enum to a uuid by their text', async () => {
  const id = '00000000-0000-0000-0000-000000000001';
  await connection.run(`CREATE TABLE mixed_keys (label ENUM ('a', '${id}'), id uuid);
    INSERT INTO mixed_keys VALUES ('a', '${id}'), ('${id}', NULL)`);
  const keys = duckdb(connection).table('mixed_keys', { label: 'string', id: 'string?' });
  const joined = keys.join(keys, { on: { label: 'id' }, as: 'other' });
  expect(await joined.toArray()).toEqual([{ label: id, id: undefined, other: { label: 'a', id } }]);
});
