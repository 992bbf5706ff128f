import Big from 'big.js';
import { Decimal } from 'decimal.js';
import {
  asc,
  average,
  count,
  countDistinct,
  decimal,
  desc,
  from,
  json,
  max,
  min,
  oneOf,
  optional,
  sum,
  toArray,
} from 'quern';
import { toSql } from 'quern/sql';
import { beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { type Engine, quote } from './harness.js';

const PRICES = ['0.10', '0.20', '12345678901234567890.12', '-5.00', undefined, '0.10', '12345678901234567890.11'];
const DOCUMENTS = [
  '{"a": "x", "n": 1, "ok": true, "tags": ["p", 2, null], "in": {"deep": "é\\"", "0": 5}, "a/b~": 1}',
  '{"a": "", "n": 1.0, "ok": false, "tags": [["p"]], "in": null}',
  '{"a": "1", "n": -2.5e0, "tags": "speak", "in": {"deep": "null"}}',
  '{"a": 1, "n": 0, "ok": null, "tags": [], "length": 3}',
  '{"a": null, "n": null, "in": [7, 8]}',
  undefined,
  'null',
];
const STATUSES = ['new', 'paid'];
const COLUMNS = {
  id: 'number',
  status: oneOf('new', 'paid'),
  price: optional(decimal(Decimal)),
  meta: optional(json()),
} as const;

const rows = PRICES.map((price, id) => ({
  id,
  status: STATUSES[id % 2],
  price: price && new Decimal(price),
  meta: JSON.parse(DOCUMENTS[id] ?? 'null') ?? undefined,
}));

/** Decimals by their digits, since equal ones may differ inside. */
function comparable(value) {
  if (value instanceof Decimal) return `Decimal ${value.toFixed()}`;
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? 0 : value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, comparable(field)]));
}

export function declaredTypeTests(engine: Engine): void {
  // SQLite holds them as text, and cannot compute with them.
  const hasDecimals = engine.name !== 'SQLite';
  const tableWith = (columns) => engine.db.table([engine.schema, 'declared'], columns);
  const same = async (build) => {
    const query = build(tableWith(COLUMNS).orderBy('id'));
    expect(comparable(await query.toArray())).toEqual(comparable(build(from(rows)).toArray()));
  };

  describe('declared types', () => {
    beforeAll(async () => {
      const jsonType = { PostgreSQL: 'jsonb', DuckDB: 'json' }[engine.name] ?? 'varchar';
      const priceType = hasDecimals ? 'decimal(24, 2)' : 'text';
      const typed = (text, type) => `CAST(${text === undefined ? 'NULL' : `'${text}'`} AS ${type})`;
      const tuples = rows.map(
        ({ id, status }) => `(${id}, '${status}', ${typed(PRICES[id], priceType)}, ${typed(DOCUMENTS[id], jsonType)})`,
      );
      const table = `${quote(engine.schema)}.declared`;
      await engine.run(`CREATE TABLE ${table} (id integer, status varchar, price ${priceType}, meta ${jsonType})`);
      await engine.run(`INSERT INTO ${table} VALUES ${tuples}`);
    });

    it.runIf(hasDecimals)("keep their meaning among a group's rows", () =>
      same((t) =>
        t
          .groupBy('status')
          .aggregate({ rows: toArray() })
          .map(({ rows }) => ({
            dearest: rows.filter((r) => r.price?.gt('12345678901234567890.11')).map((r) => r.price),
            named: rows.filter((r) => r.meta?.a === 'x').map((r) => r.meta),
            last: rows.at(-1).price,
          })),
      ),
    );

    it('are read', () => same((all) => all));

    it('are read by the declaration of each query', async () => {
      for (const Class of [Decimal, Big]) {
        expect(await tableWith({ price: optional(decimal(Class)) }).max('price')).toBeInstanceOf(Class);
      }
      await expect(tableWith({ status: oneOf('new', 'paid') }).toArray()).resolves.toHaveLength(7);
      await expect(tableWith({ status: oneOf('new') }).toArray()).rejects.toMatchObject({
        code: 'COLUMN_MISMATCH',
        message: expect.stringContaining('"paid" is not one of "new"'),
      });
    });

    const large = new Decimal('12345678901234567890.11');
    it.runIf(hasDecimals).each([
      ['=', (all) => all.where('price', '=', large)],
      ['a number', (all) => all.where('price', '<=', 0.1)],
      ['many digits', (all) => all.where('price', '>', new Decimal('0.099999999'))],
      ['in', (all) => all.where('price', 'not in', [new Decimal('0.1'), null, -5])],
      ['between', (all) => all.where('price', 'between', [0n, large])],
      ['a method', (all) => all.filter((r) => r.price?.gt('0.1')).map((r) => r.price?.toNumber())],
      ['a sort', (all) => all.orderBy(desc('price'), 'id').map('id')],
      ['a key', (all) => all.groupBy('price').aggregate({ n: count() }).orderBy('price')],
      [
        'a sum',
        (all) =>
          all
            .groupBy('status')
            .aggregate({ total: sum('price') })
            .orderBy('total'),
      ],
      [
        'folds',
        (all) =>
          all.aggregate({ mean: average('price'), low: min('price'), high: max('price'), n: countDistinct('price') }),
      ],
      ['folds of nothing', (all) => all.where('id', '=', 4).aggregate({ total: sum('price'), mean: average('price') })],
      ['a running sum', (all) => all.window({ orderBy: ['id'], rows: [1, 0] }, { total: sum('price') }).map('total')],
      ['a choice', (all) => all.map((r) => (r.id > 1 ? r.price : null))],
      ['a list', (all) => all.select('price', 'meta').aggregate({ all: toArray() })],
    ])('decimals are exact in %s', (_, build) => same(build));

    it.runIf(hasDecimals)('decimals of two scales keep all their digits where they meet', async () => {
      const name = `${quote(engine.schema)}.scales`;
      await engine.run(`CREATE TABLE ${name} (id integer, coarse decimal(38, 2), fine decimal(38, 18))`);
      await engine.run(`INSERT INTO ${name} VALUES (1, 0.10, 0.100000000000000001), (2, 7.25, 0.004)`);
      const columns = { id: 'number', coarse: decimal(Decimal), fine: decimal(Decimal) };
      const table = engine.db.table([engine.schema, 'scales'], columns).orderBy('id');
      const inMemory = from(await table.toArray());
      for (const build of [
        (all) => all.map('coarse').union(all.map('fine')),
        (all) => all.map((r) => (r.id > 1 ? r.coarse : r.fine)),
        (all) => all.flatMap((r) => [r.coarse, r.fine]),
        (all) =>
          all
            .groupBy('id')
            .aggregate({ n: sum('coarse') })
            .map('n')
            .concat(all.map('fine')),
      ]) {
        expect(comparable(await build(table).toArray())).toEqual(comparable(build(inMemory).toArray()));
      }
    });

    it.each([
      ['text', (all) => all.where(['meta', 'a'], '=', '1')],
      ['a number', (all) => all.where(['meta', 'a'], 'in', [1, 'x'])],
      ['a missing value', (all) => all.where(['meta', 'n'], '!=', null)],
      ['an order', (all) => all.where(['meta', 'n'], '<', 1)],
      ['a boolean', (all) => all.where(['meta', 'ok'], '=', false)],
      ['an item or a part', (all) => all.where(['meta', 'tags'], 'includes', 'p')],
      ['a prefix', (all) => all.where(['meta', 'in', 'deep'], 'startsWith', 'é"')],
      [
        'a position',
        (all) => all.map((r) => [r.meta?.in?.[0], r.meta?.tags?.length, r.meta?.length, r.meta?.['a/b~']]),
      ],
      ['values of any type', (all) => all.map((r) => ({ a: r.meta?.a, in: r.meta?.in, deep: r.meta?.in?.deep }))],
      [
        'tests',
        (all) => all.map((r) => [!r.meta?.a, !r.meta?.n, r.meta?.ok === null, r.meta?.a === r.meta?.n, r.meta?.n > -1]),
      ],
      [
        'defaults',
        (all) => all.map((r) => [r.meta?.a ?? 'none', r.meta?.n || 7, (r.meta?.n ?? 2) * 2, r.meta?.n && 'set']),
      ],
      ['null in place of a column', (all) => all.map((r) => [r.meta ?? null, r.id > 1 ? r.meta : null])],
      ['null after a column', (all) => all.map('meta').concat(all.map((r) => r.meta?.n))],
      ['null as a key', (all) => all.groupBy({ a: (r) => r.meta?.a }).aggregate({ rows: count() })],
      [
        'tests of a number',
        (all) => all.map((r) => [Number.isInteger(r.meta?.n), Number.isFinite(r.meta?.a), Number.isNaN(r.meta?.a)]),
      ],
      [
        'an order against digits',
        (all) => all.map((r) => [r.meta?.n > '-1', '0.5' < r.meta?.a, r.meta?.ok >= '1', r.meta?.a < 'y']),
      ],
      ['a template', (all) => all.map((r) => `${r.meta?.a} ${r.meta?.n} ${r.meta?.ok}`)],
      ['a method', (all) => all.where('id', '<', 3).map((r) => [r.meta.a.toUpperCase(), r.meta.tags.includes('p')])],
      ['a sort', (all) => all.orderBy(asc(['meta', 'a']), desc(['meta', 'n']), 'id').map('id')],
      [
        'a key',
        (all) =>
          all
            .where('id', '<', 4)
            .groupBy({ n: ['meta', 'n'] })
            .aggregate({ rows: count() })
            .orderBy('n'),
      ],
      ['a sum', (all) => all.aggregate({ total: sum(['meta', 'n']), kinds: countDistinct(['meta', 'a']) })],
      [
        'a later step',
        (all) =>
          all
            .limit(3)
            .concat(all.where('id', '=', 4))
            .where(['meta', 'n'], '!=', 1)
            .orderBy('id'),
      ],
    ])('JSON is looked into for %s', (_, build) => same(build));

    it("a schema gives a JSON column's values, and so keeps the database from looking into it", async () => {
      const schema = z.object({ a: z.string().transform((text) => text.length) });
      const table = tableWith({ id: 'number', meta: optional(json(schema)) });
      expect(await table.where('id', '=', 0).map('meta').toArray()).toEqual([{ a: 1 }]);
      await expect(table.where('id', '=', 3).toArray()).rejects.toThrow(/refused by the schema at a/);
      expect(() => toSql(table.where(['meta', 'a'], '=', 1))).toThrow(/json<T>\(\)/);
    });

    it('what would not be exact is refused', () => {
      const table = tableWith(COLUMNS);
      expect(() => toSql(table.map((r) => r.price.times(2)))).toThrow(
        hasDecimals ? /a decimal's times\(\)/ : /a decimal/,
      );
      expect(() => toSql(table.filter((r) => r.price > 1))).toThrow(/a decimal as a number/);
      expect(() => toSql(table.map((r) => r.meta.a + 1))).toThrow(/Number\(\) or String\(\)/);
    });
  });
}
