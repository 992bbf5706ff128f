import { asc, count, desc, from, groupingBy } from 'quern';
import { beforeAll, describe, expect, it } from 'vitest';
import { type Engine, quote } from './harness.js';

const UUIDS = [
  '00000000-0000-0000-0000-00000000000a',
  '9fffffff-0000-0000-0000-000000000000',
  'a0000000-0000-0000-0000-000000000000',
];
const TIMES = [
  '1969-12-31 23:59:59.9995',
  '1970-01-01 00:00:00',
  '1970-01-01 00:00:00.0009',
  '1970-01-01 00:00:00.0001',
  '1970-01-01 00:00:00.001',
];
const DATES = [-86_400_000, -1, 0, 1, 86_400_000, 8.64e15, -8.64e15].map((time) => new Date(time));
const NUMBERS = [
  0,
  -0,
  1,
  0.1,
  4.1,
  4.099999904632568,
  -2.5,
  1 / 3,
  19.99,
  40_000,
  2 ** 53,
  1e300,
  Infinity,
  Number.NaN,
  3n,
];

/** `[SQL type, declared type, stored values, other values to compare with]` */
const SHARED = [
  ['smallint', 'number', ['-3', '0', '1', '32767'], NUMBERS],
  ['bigint', 'bigint', ['-1', '3', '9223372036854775807'], [2n ** 63n, 3, 0.5]],
  ['decimal(10, 2)', 'number', ['-2.5', '0', '0.1', '19.99', '19.99'], NUMBERS],
  ['double precision', 'number', ['-2.5', '0', '0.1', 'NaN', 'NaN', 'Infinity', '-Infinity'], NUMBERS],
  ['real', 'number', ['4.1', '0.1', '1', 'NaN'], NUMBERS],
  ['date', 'date', ['1969-12-31', '1970-01-01', '1970-01-02'], DATES],
  ['timestamp', 'date', TIMES, DATES],
  ['timestamptz', 'date', TIMES.map((time) => `${time}+00`), DATES],
  ['uuid', 'string', UUIDS, ['', 'a', UUIDS[2].toUpperCase()]],
  ['varchar', 'string', ['', 'B', 'a', 'a '], ['A']],
];

const ONLY_POSTGRES = [
  [
    'numeric',
    'number',
    [
      '0.33333333333333333333',
      '0.3333333333333333',
      '0.99999999999999999999',
      '-0.10000000000000000001',
      '9007199254740993',
      '9007199254740995',
      'NaN',
    ],
    NUMBERS,
  ],
  ['numeric(30)', 'bigint', ['9007199254740992', '9007199254740993', '-1'], [2 ** 53, 0.5]],
  ['char(4)', 'string', ['a', 'B', ''], ['a ', 'a   ', 'toolong']],
  ['citext', 'string', ['Ann', 'ann', 'bob'], ['ANN']],
  ['inet', 'string', ['10.0.0.1', '10.0.0.1', '10.0.0.0/8', '::1', '9.0.0.1'], ['10.0.0.1/32', '10.0.0.01', 'host']],
  ['mood', 'string', ['sad', 'glad'], [UUIDS[0], 'Sad']],
  ['jsonb', 'string', ['1', '"a"'], [UUIDS[0]]],
];

/** The plain SQL for each stored type, and what happens when values or types change under a cached statement. */
export function storedTypeTests(engine: Engine): void {
  const isPostgres = engine.name === 'PostgreSQL';
  const named = (name: string): string => `${quote(engine.schema)}.${name}`;
  const table = (name, columns) => engine.db.table([engine.schema, name], columns);

  describe.runIf(isPostgres || engine.name === 'DuckDB')('stored types', () => {
    let hasCitext = false;
    beforeAll(async () => {
      if (!isPostgres) return;
      await engine.run(`CREATE TYPE ${named('mood')} AS ENUM ('sad', 'glad')`);
      hasCitext = await engine.run('CREATE EXTENSION IF NOT EXISTS citext').then(
        () => true,
        () => false,
      );
    });

    const types = [...SHARED, ...(isPostgres ? ONLY_POSTGRES : [])];
    it.for(types)('treats %s as the values that it is read as', async ([type, kind, texts, others], { skip }) => {
      if (type === 'citext' && !hasCitext) skip();
      const name = `of_${type.replace(/\W/g, '')}`;
      const sqlType = type === 'mood' ? named(type) : type;
      await engine.run(`CREATE TABLE ${named(name)} (id integer, x ${sqlType})`);
      const tuples = [...texts.map((text) => `'${text}'`), 'NULL'].map(
        (text, id) => `(${id}, CAST(${text} AS ${sqlType}))`,
      );
      await engine.run(`INSERT INTO ${named(name)} VALUES ${tuples}`);
      const stored = table(name, { id: 'number', x: `${kind}?` });
      const rows = await stored.orderBy('id').toArray();
      const expectSame = async (build, label) => expect(await build(stored), label).toEqual(await build(from(rows)));
      const ids = (query) => query.orderBy('id').map('id').toArray();

      const values = [...rows.flatMap(({ x }) => x ?? []), ...others];
      for (const value of values) {
        for (const operator of ['=', '!=', '<', '<=', '>', '>=']) {
          await expectSame((t) => ids(t.where('x', operator, value)), `${operator} ${value}`);
        }
        await expectSame((t) => ids(t.where('x', 'in', [value, values[0]])), `in ${value}`);
        const after = {
          or: [
            ['x', '>', value],
            {
              and: [
                ['x', '=', value],
                ['id', '>', 1],
              ],
            },
          ],
        };
        await expectSame((t) => ids(t.where(after)), `after ${value}`);
      }
      for (const key of [asc('x'), desc('x'), asc('x', { missing: 'first' }), desc('x', { missing: 'first' })]) {
        for (const size of [1, 2, 3, 4, 20]) {
          await expectSame((t) => t.orderBy(key, 'id').limit(size).map('id').toArray(), `first ${size}`);
        }
      }
      await expectSame((t) => Promise.all([t.min('x'), t.max('x')]), 'ends');
      await expectSame((t) => t.orderBy('id').collect(groupingBy('x', count())), 'groups');
      // Join keys are compared as stored, so numerics that are read as one double do not match.
      if (type !== 'numeric') await expectSame((t) => ids(t.join(t, { on: { x: 'x' }, as: 'twin' })), 'join');
    });

    it.runIf(isPostgres)('reads inet, real and sums of numeric as PostgreSQL prints them', async () => {
      await engine.run(`CREATE TABLE ${named('printed')} AS SELECT inet '10.0.0.1' AS ip,
        CAST(4.1 AS real) AS r, 19.6 AS price FROM generate_series(1, 1000)`);
      const printed = table('printed', { ip: 'string', r: 'number', price: 'number' });
      expect(await printed.where('ip', '=', '10.0.0.1').first()).toEqual({ ip: '10.0.0.1', r: 4.1, price: 19.6 });
      expect(await printed.map((row) => [`${row.ip}!`, row.r * 1]).first()).toEqual(['10.0.0.1!', 4.1]);
      expect(await printed.sum('price')).toBe(19_600);
    });

    it('notices a type that changes under a cached statement', async () => {
      await engine.run(`CREATE TABLE ${named('changing')} AS SELECT 1 AS n, DATE '2024-01-01' AS day`);
      const changing = () => table('changing', { n: 'number', day: 'date' });
      const large = () => changing().where('n', '>', 5).count();
      const later = () => changing().where('day', '>', new Date('2024-01-01T06:00Z')).count();
      expect([await large(), await later(), await large(), await later()]).toEqual([0, 0, 0, 0]);

      await engine.run(`ALTER TABLE ${named('changing')} ALTER n TYPE double precision`);
      await engine.run(`UPDATE ${named('changing')} SET n = 'NaN'`);
      expect(await large()).toBe(0);
      await engine.run(`ALTER TABLE ${named('changing')} ALTER day TYPE timestamp`);
      await engine.run(`UPDATE ${named('changing')} SET day = '2024-01-01 03:00'`);
      expect(await later()).toBe(0);
      await engine.run(`ALTER TABLE ${named('changing')} ALTER n TYPE varchar`);
      await expect(large()).rejects.toMatchObject({ code: 'COLUMN_MISMATCH' });
    });

    it('notices a changed type that had made a condition needless', async () => {
      await engine.run(`CREATE TABLE ${named('needless')} AS SELECT 1 AS n`);
      const odd = () =>
        table('needless', { n: 'number' })
          .filter((r) => Number.isNaN(+r.n))
          .count();
      expect([await odd(), await odd()]).toEqual([0, 0]);
      await engine.run(`ALTER TABLE ${named('needless')} ALTER n TYPE double precision`);
      await engine.run(`UPDATE ${named('needless')} SET n = 'NaN'`);
      expect(await odd()).toBe(1);
    });

    it.runIf(isPostgres)("follows an enum's labels as they change", async () => {
      await engine.run(`CREATE TYPE ${named('size')} AS ENUM ('small')`);
      await engine.run(`CREATE TABLE ${named('sized')} AS SELECT CAST('small' AS ${named('size')}) AS size`);
      const counted = (size) => table('sized', { size: 'string' }).where('size', '=', size).count();
      expect([await counted('small'), await counted('tiny')]).toEqual([1, 0]);
      await engine.run(`ALTER TYPE ${named('size')} RENAME VALUE 'small' TO 'tiny'`);
      expect([await counted('tiny'), await counted('small')]).toEqual([1, 0]);
    });
  });
}
