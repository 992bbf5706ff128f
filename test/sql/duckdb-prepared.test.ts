import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { duckdb } from 'quern/sql';
import { expect, it, onTestFinished, vi } from 'vitest';

const connection = await (await DuckDBInstance.create()).connect();
const totalOf = (name) => duckdb(connection).table(name, { n: 'number' }).sum('n');

it('prepares a statement once, and still sees new rows, tables and schemas', async () => {
  await connection.run('CREATE TABLE t AS SELECT 1 AS n');
  expect(await totalOf('t')).toBe(1);
  const prepare = vi.spyOn(connection, 'prepare');
  await connection.run('INSERT INTO t VALUES (1000)');
  expect(await totalOf('t')).toBe(1001);
  await connection.run(
    'CREATE OR REPLACE TABLE t AS SELECT 2 AS n; CREATE SCHEMA other; CREATE TABLE other.t AS SELECT 3 AS n',
  );
  expect(await totalOf('t')).toBe(2);
  await connection.run('USE other');
  expect(await totalOf('t')).toBe(3);
  await connection.run('CREATE TEMPORARY TABLE t AS SELECT 4 AS n');
  expect(await totalOf('t')).toBe(4);
  expect(prepare).not.toHaveBeenCalled();
});

it('sees a change to a view, a macro or a setting where no stored table is read', async () => {
  const db = duckdb(connection);
  const rates = db.table('rates', { n: 'number' });
  const own = db.query("SELECT rate() + hour(TIMESTAMPTZ '2024-01-01 00:00+00') AS n", { n: 'number' });
  const answers = async () => [await rates.sum('n'), await rates.count(), await own.sum('n')];
  await connection.run("CREATE VIEW rates AS SELECT 1 AS n; CREATE MACRO rate() AS 100; SET timezone = 'UTC'");
  expect(await answers()).toEqual([1, 1, 100]);
  await connection.run(`CREATE OR REPLACE VIEW rates AS FROM (VALUES (1.5), (2)) AS given (n);
    CREATE OR REPLACE MACRO rate() AS 200; SET timezone = 'Asia/Tokyo'`);
  expect(await answers()).toEqual([3.5, 2, 209]);
});

it('sees a new file behind a view', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'quern-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (n) => connection.run(`COPY (SELECT ${n} AS n) TO '${join(folder, `${n}.parquet`)}'`);
  await write(1);
  await connection.run(`CREATE VIEW files AS FROM read_parquet('${join(folder, '*.parquet')}')`);
  expect([await totalOf('files'), await totalOf('files')]).toEqual([1, 1]);
  await write(2);
  expect(await totalOf('files')).toBe(3);
});

it('runs a statement again after many others have pushed it out', async () => {
  const counted = (size) => duckdb(connection).table('many', { n: 'number' }).where('n', '>=', 0).limit(size).count();
  await connection.run('CREATE TABLE many AS FROM range(100) AS r (n)');
  for (let size = 1; size <= 70; size++) expect(await counted(size)).toBe(size);
  expect(await counted(1)).toBe(1);
});
