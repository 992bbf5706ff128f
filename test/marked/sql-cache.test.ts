// A statement is kept for later runs of its shape. No run may get the SQL or the values of another.
import { DuckDBInstance } from '@duckdb/node-api';
import { bind, from } from 'quern';
import { duckdb, toSql } from 'quern/sql';
import { expect, it, vi } from 'vitest';
import { Statement } from '../../src/sql/statement.js';

const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`
  CREATE TABLE cells AS SELECT CAST(n AS integer) AS id, CAST(nullif(n % 4, 3) AS double) AS x FROM range(12) AS t (n);
  CREATE TABLE others AS FROM cells WHERE id < 3;
  CREATE TABLE fresh AS FROM cells`);
const COLUMNS = { id: 'number', x: 'number?' } as const;
const table = (name = 'cells') => duckdb(connection).table(name, COLUMNS).orderBy('id');
const rows = await table().toArray();

const NUMBERS = [1, 2, 1, 0, -0, 1.5, null, undefined, Number.NaN, 2 ** 40, Infinity, 2];

it.each([
  ['an operand', [...NUMBERS.filter((n) => n !== undefined), 'text', 1n], (t, value) => t.where('x', '=', value)],
  ['a list', [[1], [2], [], [1, 2], [1, 1], [0, null], [Number.NaN], [0, 2]], (t, list) => t.where('x', 'in', list)],
  [
    'two values that may be equal',
    [
      [1, 1],
      [0, 2],
      [2, 2],
      [1, 2],
    ],
    (t, [a, b]) => t.filter((r) => r.x === a || r.id === b),
  ],
  [
    'a value that a literal may equal',
    [1, 2, 1, 0],
    (t, n) => t.filter((r) => r.id > 1).filter((r) => r.id > n * 1 + 0),
  ],
  ['a page', [0, 1, 5, 0, 20], (t, offset) => t.skip(offset).limit(offset + 1)],
  ['a captured value', NUMBERS, (t, n) => t.map((r) => r.id + n)],
  ['a bound value', NUMBERS, (t, n) => t.filter(bind({ n }, (r, { n }) => r.x === n))],
  [
    'a value that becomes a field',
    [1, 2, 'a', null],
    (t, n) => t.map((r) => ({ id: r.id, n })).filter((r) => r.n !== 2),
  ],
  ['a choice of branch', [true, false, true], (t, wide) => t.map((r) => (wide ? r : r.id))],
  ["a field's name", ['id', 'x', 'id'], (t, name) => t.map((r) => r[name])],
  [
    'a value in a callback of a list',
    [1, 2, 1],
    (t, n) => t.map((r) => `${r.id}`.split('1').filter((part) => part.length < n)),
  ],
  ['a helper', [(r) => r.id > 3, (r) => r.id < 3, (r) => r.x === 1], (t, keep) => t.filter((r) => keep(r))],
])('follows %s from run to run', async (_, values, build) => {
  for (const value of values) {
    expect(await build(table(), value).toArray(), String(value)).toEqual(build(from(rows), value).toArray());
  }
});

it('follows an object that changes inside, after a step has put it in the rows', async () => {
  const settings = { least: 3 };
  const query = table()
    .map((r) => ({ r, settings }))
    .filter((x) => x.r.id >= x.settings.least);
  expect(await query.count()).toBe(9);
  settings.least = 10;
  expect(await query.count()).toBe(2);
});

it('follows the table, and how its columns are declared', async () => {
  expect([await table().count(), await table('others').count(), await table().count()]).toEqual([12, 3, 12]);
  const xs = (x) => duckdb(connection).table('cells', { x }).toArray();
  expect(await xs('number?')).toHaveLength(12);
  await expect(xs('number')).rejects.toMatchObject({ code: 'COLUMN_MISMATCH' });
});

it('refuses a value in a later run as it would in the first', async () => {
  const lengths = (text) =>
    table()
      .map((r) => `${r.id}${text}`.length)
      .first();
  expect([await lengths('a'), await lengths('ab')]).toEqual([2, 3]);
  await expect(lengths('\ud800')).rejects.toMatchObject({ code: 'NOT_TRANSLATABLE' });
});

it('translates a shape once', async () => {
  const find = (id) =>
    table()
      .where('id', '=', id)
      .filter((r) => r.id + 0.5 > id)
      .first();
  await find(1);
  const finish = vi.spyOn(Statement.prototype, 'finish');
  for (const id of [2, 3, 4]) expect(await find(id)).toEqual(rows[id]);
  expect(finish).not.toHaveBeenCalled();
  await find(null);
  expect(finish).toHaveBeenCalled();
  finish.mockRestore();
});

it('uses the values that a run started with, though it first waits for the types', async () => {
  let least = 0;
  const query = table('fresh').filter((r) => r.id >= least);
  const runs = [];
  for (least = 1; least < 4; least++) runs.push(query.count());
  expect(await Promise.all(runs)).toEqual([11, 10, 9]);
});

it('joins an array as it was when the run started', async () => {
  await connection.run('CREATE TABLE rated AS FROM cells');
  const rates = [{ id: 1, rate: 2 }];
  const run = table('rated')
    .join(rates, { on: { id: 'id' }, as: 'found' })
    .map(['found', 'rate'])
    .toArray();
  rates[0].rate = 3;
  expect(await run).toEqual([2]);
});

it('shows the general form until the types are known, and then the plain one', async () => {
  await connection.run("CREATE TABLE shown AS SELECT 1 AS id, DATE '2024-01-01' AS day");
  const query = duckdb(connection)
    .table('shown', { id: 'number', day: 'date' })
    .where('day', '<', new Date(0))
    .select('id');
  expect(toSql(query).sql).toContain('typeof');
  await query.toArray();
  expect(toSql(query)).toEqual({
    sql: 'SELECT t1."id"\nFROM "shown" AS t1\nWHERE t1."day" < CAST($1 AS date)',
    parameters: ['1970-01-01'],
  });
});
