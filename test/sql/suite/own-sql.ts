import { describe, expect, it } from 'vitest';
import { type Engine, quote, tablesIn } from './harness.js';
import { TABLES } from './tables.js';

/** `db.query` and `db.columnsOf`. */
export function ownSqlTests(engine: Engine): void {
  const { db, name } = engine;
  const people = `${quote(engine.schema)}.people`;
  const at = (position: number) => (name === 'PostgreSQL' ? `$${position}` : '?');
  const ID = { id: 'number' };
  const ids = (query) => query.map('id').sorted().toArray();
  const between = (low, high) =>
    db.query(`SELECT id FROM ${people} WHERE id >= ${at(1)} AND id <= ${at(2)}`, ID, [low, high]);

  describe('own SQL', () => {
    it("combines its parameters with Quern's, whatever their values", async () => {
      for (const low of [3, 4, 3, 5]) {
        const rows = between(low, 7).filter((row) => row.id !== 6);
        expect(await ids(rows.where('id', '<', 100))).toEqual([3, 4, 5, 7].filter((id) => id >= low));
      }
    });

    it('can be used twice, and with other sources', async () => {
      const some = between(2, 4);
      expect(await ids(some.where('id', '>', 3).concat(between(9, 9)).concat(some))).toEqual([2, 3, 4, 4, 9]);
      expect(await some.join(some, { on: { id: 'id' }, as: 'same' }).count()).toBe(3);
      const others = tablesIn(engine).people.where('id', '<', 7);
      expect(await ids(others.antiJoin(some, { on: { id: 'id' } }))).toEqual([1, 5, 6]);
    });

    it('finds no placeholder or semicolon in text, names or comments', async () => {
      const sql = `-- it's $2 or ?; (
        WITH step1 AS (SELECT id, 'it''s $1; ? -- /*
  (' AS "$1 ?;" FROM ${people}) /* $3 ? ' ; */
        SELECT * FROM step1 WHERE id = ${at(1)} -- the last ?
        ; -- done
      `;
      const rows = db.query(sql, { ...ID, '$1 ?;': 'string' }, [2]);
      expect(await rows.limit(5).distinct().toArray()).toEqual([{ id: 2, '$1 ?;': "it's $1; ? -- /*\n  (" }]);
    });

    it('takes each kind of value', async () => {
      const { rows } = TABLES.people;
      const seen = new Date('2024-03-10T02:30:00.123Z');
      const values = { name: "O'Neil", score: 1.5, active: true, big: 2n ** 53n + 1n, seen };
      for (const [column, value] of Object.entries(values)) {
        const expected = rows.filter((row) => row[column]?.valueOf() === value.valueOf()).map((row) => row.id);
        expect(expected).not.toEqual([]);
        expect(await ids(db.query(`SELECT id FROM ${people} WHERE ${column} = ${at(1)}`, ID, [value]))).toEqual(
          expected,
        );
      }
      const sql = `SELECT id FROM ${people} WHERE id < coalesce(${at(1)}, ${at(2)}, 0) ORDER BY id ASC LIMIT ${at(3)}`;
      expect(await ids(db.query(sql, ID, [null, 20, 2]))).toEqual([1, 2]);
    });

    it.skipIf(name === 'SQLite')('takes an array', async () => {
      const test = name === 'Trino' ? 'contains(?, name)' : `name = ANY (${at(1)})`;
      const names = ['"quoted"', 'back\\slash', "O'Neil"];
      const expected = TABLES.people.rows.filter((row) => names.includes(row.name)).map((row) => row.id);
      expect(await ids(db.query(`SELECT id FROM ${people} WHERE ${test}`, ID, [[...names, null]]))).toEqual(expected);
    });

    it.skipIf(name === 'Trino')('takes a placeholder twice, and out of order', async () => {
      const mark = name === 'SQLite' ? '?' : '$';
      const sql = `SELECT id FROM ${people} WHERE id = ${mark}2 OR id - ${mark}1 - ${mark}2 = 10`;
      expect(await ids(db.query(sql, ID, [1, 2]))).toEqual([2, 13]);
    });

    it.runIf(name === 'DuckDB' || name === 'SQLite')('takes parameters by name', async () => {
      const sql = `SELECT id FROM ${people} WHERE id IN ($b, $a, $b + 1)`;
      expect(await ids(db.query(sql, ID, { a: 1, b: 5 }))).toEqual([1, 5, 6]);
    });

    it.runIf(name === 'DuckDB' || name === 'PostgreSQL')("knows the engine's other quotes and comments", async () => {
      const sql = String.raw`SELECT $$ $2 ' $$ || $x$ $$; $x$ || E'\' $3' /* /* $4 */ ' */ || $1 AS a$5`;
      expect(await db.query(sql, { a$5: 'string' }, ['!']).first()).toEqual({ a$5: " $2 '  $$; ' $3!" });
    });

    it('checks the declared columns', async () => {
      const rows = db.query(`SELECT name FROM ${people}`, { name: 'number' });
      await expect(rows.toArray()).rejects.toMatchObject({ code: 'COLUMN_MISMATCH' });
    });

    it.each([
      ['SELECT 1; SELECT 2', [], /more than one statement/],
      [' ; -- nothing', [], /is empty/],
      ["SELECT 'a", [], /' that is never closed/],
      ['SELECT 1 /* a', [], /\/\* that is never closed/],
      ['SELECT 1) AS a, (SELECT 2', [], /closes nothing/],
      [`SELECT ${at(1)}`, [], /has no value/],
      [`SELECT ${at(1)}`, [1, 2], /no placeholder takes parameter 2/],
      [`SELECT ${at(1)}`, [{}], /the value of/],
      [`SELECT ${at(1)}`, 1, /Pass an array/],
    ])('refuses %s with %j', (sql, parameters, message) => {
      expect(() => db.query(sql, ID, parameters)).toThrow(message);
    });
  });

  describe('columnsOf', () => {
    it('gives columns that read the table', async () => {
      const columns = await db.columnsOf([engine.schema, 'people']);
      const optional = Object.entries(TABLES.people.columns).map(([column, [type]]) => [
        column,
        type.replace(/\??$/, '?'),
      ]);
      expect(Object.entries(columns)).toEqual(optional);
      const read = (table) => table.orderBy('id').toArray();
      expect(await read(db.table([engine.schema, 'people'], columns))).toEqual(await read(tablesIn(engine).people));
      expect(await db.columnsOf([engine.schema, 'orders'])).toMatchObject({
        amount: 'number?',
        day: 'date?',
        paid: 'date?',
      });
    });

    it.skipIf(name === 'SQLite')('knows lists', async () => {
      expect(await db.columnsOf([engine.schema, 'posts'])).toMatchObject({ tags: 'string[]?', marks: 'number[]?' });
    });

    it('takes any name', async () => {
      const { name, columns } = TABLES.awkward;
      const found = Object.keys(await db.columnsOf([engine.schema, name]));
      expect(found.map((column) => column.toLowerCase())).toEqual(
        Object.keys(columns).map((column) => column.toLowerCase()),
      );
    });

    // Trino's memory connector has no NOT NULL.
    it.skipIf(name === 'Trino')('leaves out the ? where NULL is ruled out', async () => {
      await engine.run(`CREATE TABLE ${quote(engine.schema)}.strict (id integer PRIMARY KEY, a text NOT NULL, b text)`);
      expect(await db.columnsOf([engine.schema, 'strict'])).toEqual({ id: 'number', a: 'string', b: 'string?' });
    });

    it('names a table that does not exist', async () => {
      await expect(db.columnsOf([engine.schema, 'absent'])).rejects.toMatchObject({
        code: 'DATABASE_ERROR',
        message: expect.stringContaining('absent'),
      });
    });
  });
}
