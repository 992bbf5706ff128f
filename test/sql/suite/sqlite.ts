import { desc, from } from 'quern';
import { sqlite, toSql } from 'quern/sql';
import { describe, expect, it } from 'vitest';
import { engineTests } from './index.js';

const ORDERS = 20_000;
const HOUR = 3_600_000;

/** The one suite and SQLite's own cases, on an empty database from either driver. */
export function sqliteTests(database): void {
  const db = sqlite(database);
  const numbers = (count) =>
    `WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < ${count}) SELECT n FROM up`;

  engineTests({
    name: 'SQLite',
    db,
    schema: 'quern',
    run: async (sql) => database.exec(sql),
    numbers,
    pipelines: 150,
    lacks: ['interrupts'],
  });

  let tableCount = 0;
  function tableOf(type: string, values: string, declared) {
    const name = `t${++tableCount}`;
    database.exec(
      `CREATE TABLE ${name} (x ${type}); CREATE INDEX ${name}_x ON ${name} (x); INSERT INTO ${name} VALUES ${values}`,
    );
    return db.table(name, { x: declared }).map('x');
  }

  describe('indexes', () => {
    database.exec(`
      CREATE TABLE sales (id INTEGER PRIMARY KEY, code TEXT, email TEXT COLLATE NOCASE, total REAL, ms INTEGER, iso TEXT);
      INSERT INTO sales SELECT n, 'c' || n, 'e' || n, n / 4.0, n / 2 * ${HOUR}, strftime('%FT%H:%M:%fZ', n / 2 * 3600, 'unixepoch')
      FROM (${numbers(ORDERS)})`);
    for (const column of ['code', 'email', 'total', 'ms', 'iso'])
      database.exec(`CREATE INDEX by_${column} ON sales (${column})`);
    const sales = db.table('sales', {
      id: 'number',
      code: 'string',
      email: 'string',
      total: 'number',
      ms: 'date',
      iso: 'date',
    });
    const middle = new Date(5000 * HOUR);
    const byDate = (at) => [
      [`${at} =`, sales.where(at, '=', middle).orderBy('id'), [10_000, 10_001]],
      [`the latest by ${at}`, sales.orderBy(desc(at), desc('id')).limit(3), [20_000, 19_999, 19_998]],
      [`the first by ${at}`, sales.orderBy(at, 'id').skip(1).limit(2), [2, 3]],
      [
        `a keyset page by ${at}`,
        sales
          .where({
            or: [
              [at, '<', middle],
              {
                and: [
                  [at, '=', middle],
                  ['id', '<', 10_001],
                ],
              },
            ],
          })
          .orderBy(desc(at), desc('id'))
          .limit(2),
        [10_000, 9999],
      ],
    ];

    it.each([
      ['code between digits', sales.where('code', 'between', ['10', '20']), []],
      ['id =', sales.where('id', '=', 7), [7]],
      ['id in', sales.where('id', 'in', [...Array(30).keys()]).where('id', '<', 2), [1]],
      ['code =', sales.where('code', '=', 'c7'), [7]],
      ['code in', sales.where('code', 'in', ['c7', 'x']), [7]],
      ['email =', sales.where('email', '=', 'e7'), [7]],
      ['total >', sales.filter((r) => r.total > 4999.8), [20_000]],
      ['the latest by id', sales.orderBy(desc('id')).limit(2), [20_000, 19_999]],
      ['the largest', sales.orderBy(desc('total'), desc('id')).limit(2), [20_000, 19_999]],
      ['the first by code', sales.orderBy('code').limit(2), [1, 10]],
      ['a join', sales.where('id', '=', 8).semiJoin(sales, { on: { code: 'code' } }), [8]],
      ...byDate('ms'),
      ...byDate('iso'),
    ])('serve %s', async (_, query, ids) => {
      expect(await query.map('id').toArray()).toEqual(ids);
      const { sql, parameters } = toSql(query);
      const steps = database.prepare(`EXPLAIN QUERY PLAN ${sql}`).all(...parameters);
      // A scan is fine only where it gives the rows in order and stops at the end of the page.
      const isSorted = ({ parent }) =>
        steps.some((step) => step.parent === parent && /TEMP B-TREE FOR ORDER/.test(step.detail));
      const scans = steps.filter(
        (step) => /^SCAN t\d|AUTOMATIC/.test(step.detail) && (!/LIMIT/.test(sql) || isSorted(step)),
      );
      expect(scans, sql).toEqual([]);
      if (/ OR /.test(sql))
        expect(
          steps.filter(({ detail }) => /^SCAN t\d/.test(detail)),
          sql,
        ).toEqual([]);
    });
  });

  describe('what SQLite stores', () => {
    it.each(['DATE', 'UUID', 'STRING', 'TEXT'])(
      'orders the text of a %s column as text, beside digits',
      async (type) => {
        const texts = [
          '-x',
          '2023-12-31',
          '2023~~',
          '2024-01-01',
          '5a',
          'a0',
          ...(type === 'TEXT' ? ['2024', '5'] : []),
        ];
        const stored = tableOf(type, texts.map((text) => `('${text}')`).join(), 'string').map((x) => ({ x }));
        const inMemory = from(texts).map((x) => ({ x }));
        const expectSame = async (steps) =>
          expect(await steps(stored).orderBy('x').toArray()).toEqual(steps(inMemory).orderBy('x').toArray());
        for (const operator of ['<', '<=', '>', '>=']) {
          for (const known of ['2024-', '2024', '5', '0', '-1', '1e3', '.5', ' 7 ']) {
            await expectSame((rows) => rows.where('x', operator, known));
            await expectSame((rows) => rows.where({ not: ['x', operator, known] }));
          }
        }
        await expectSame((rows) => rows.filter((row) => row.x > row.x.slice(0, 4)));
        await expectSame((rows) => rows.filter((row) => row.x.slice(0, 4) >= row.x));
      },
    );

    it('reads a boolean from 1 and 0 of either number type, and from nothing else', async () => {
      expect(await tableOf('REAL', '(0), (1)', 'boolean').sorted().toArray()).toEqual([false, true]);
      for (const other of ['-1', '2', "'Y'"]) {
        const read = tableOf('BOOLEAN', `(0), (${other})`, 'boolean').toArray();
        await expect(read).rejects.toMatchObject({ code: 'COLUMN_MISMATCH' });
      }
    });

    it.each([
      ['seconds', "unixepoch('2024-03-05 14:30:07')"],
      ['seconds', "unixepoch('2024-03-05')"],
      ['seconds', '1709649007.25'],
      ['microseconds', '1709649007000000'],
      ['nanoseconds', '1709649007000000000'],
      ['Julian days', "julianday('2024-03-05')"],
    ])('refuses dates in %s, such as %s, even where no row is returned', async (unit, value) => {
      const recent = tableOf('DATETIME', `(${value})`, 'date')
        .map((x) => ({ x }))
        .where('x', '>', new Date('2024-01-01'));
      await expect(recent.count()).rejects.toMatchObject({
        code: 'COLUMN_MISMATCH',
        message: expect.stringContaining(`in ${unit}, not milliseconds`),
      });
      expect(await tableOf('DATETIME', `(${value})`, 'number').count()).toBe(1);
    });

    it.each(['1970-01-01T00:00:05Z', '1970-01-20T00:00+05:45', '1969-12-20', '2024-03-05T14:30:07.001Z', '9999-12-31'])(
      'reads the milliseconds of %s',
      async (text) => {
        const date = new Date(text);
        expect(await tableOf('INTEGER', `(${date.getTime()})`, 'date').toArray()).toEqual([date]);
      },
    );

    it('compares and orders ISO text by its time, in any form', async () => {
      const times = tableOf(
        'DATETIME',
        `('2024-03-09T23:30:00-11:00'), ('2024-03-10 09:00:00'), ('2024-03-10T08:00:00.5Z'), ('2024-03-10'),
         ('2024-03-11T00:10+1400'), ('2024-03-10T10:20:00.000999Z')`,
        'date',
      );
      const inOrder = ['00:00', '08:00:00.5', '09:00', '10:10', '10:20', '10:30'].map(
        (time) => new Date(`2024-03-10T${time}Z`),
      );
      for (const [index, time] of inOrder.entries()) {
        expect(
          await times
            .sorted()
            .limit(index + 1)
            .toArray(),
        ).toEqual(inOrder.slice(0, index + 1));
        expect(
          await times
            .sorted()
            .reversed()
            .limit(6 - index)
            .toArray(),
        ).toEqual(inOrder.slice(index).reverse());
        expect(await times.where([], '>=', time).count()).toBe(6 - index);
        expect(await times.where([], '<', time).count()).toBe(index);
      }
      expect(await times.max()).toEqual(inOrder[5]);
    });

    it('finds times in the union of a table of text and one of milliseconds', async () => {
      const [text, ms] = [tableOf('TEXT', "('1970-01-02')", 'date'), tableOf('INTEGER', `(${24 * HOUR})`, 'date')];
      for (const both of [text.concat(ms), ms.concat(text)]) {
        expect(await both.limit(9).where([], '=', new Date('1970-01-02')).count()).toBe(2);
        expect(await both.distinct().count()).toBe(1);
      }
    });

    it("tells case apart, whatever the column's collation", async () => {
      const names = tableOf('TEXT COLLATE NOCASE', "('a'), ('B'), ('A')", 'string');
      expect(await names.where([], '=', 'a').count()).toBe(1);
      expect(await names.where([], 'in', ['b']).count()).toBe(0);
      expect(await names.distinct().sorted().toArray()).toEqual(['A', 'B', 'a']);
      const rows = names.map((x) => ({ x }));
      expect(await rows.semiJoin(rows.where('x', '=', 'a'), { on: { x: 'x' } }).count()).toBe(1);
    });

    it('reads fractions after a whole number', async () => {
      expect(await tableOf('DECIMAL', '(1), (2.5)', 'number').toArray()).toEqual([1, 2.5]);
    });

    it.each([
      ['number', "(1), ('n/a')", /declared as a number holds "n\/a"/],
      ['number', "(1), ('')", /declared as a number holds ""/],
      ['date', "('2024-01-01'), ('3/4/2024')", /declared as a date holds "3\/4\/2024"/],
      ['bigint', '(1), (1.5)', /1.5 is not a whole number/],
    ])('does not guess the %s in %s', async (declared, values, message) => {
      await expect(tableOf('', values, declared).toArray()).rejects.toThrow(message);
    });

    it('fails rather than round a bigint', async () => {
      const large = tableOf('INTEGER', `(${2n ** 62n}), (${2n ** 62n})`, 'bigint');
      await expect(large.filter((x) => x * 4n + 1n > x * 4n).count()).rejects.toThrow(/64 bits/);
    });
  });

  it("runs in the database's transaction, and frees it after an early exit or an abort", async () => {
    const rows = db.table('sales', { id: 'number' });
    database.exec('BEGIN; DELETE FROM sales WHERE id = 1');
    for await (const _ of rows) {
      expect(await rows.count()).toBe(ORDERS - 1);
      break;
    }
    const endless = db.query(numbers(1e12), { n: 'number' }).options({ signal: AbortSignal.timeout(50) });
    await expect(endless.local().count()).rejects.toMatchObject({ name: 'TimeoutError' });
    database.exec('ROLLBACK');
    expect(await rows.count()).toBe(ORDERS);
  });

  it('refuses what is no database', () => {
    expect(() => sqlite('shop.db')).toThrow(/sqlite: the database.*better-sqlite3/);
  });
}
