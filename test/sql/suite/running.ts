import { beforeAll, describe, expect, it } from 'vitest';
import { createTable, type Engine, quote, tablesIn } from './harness.js';

const MANY = 200_000;

/** Streaming, stopping, failing and checking declared columns. */
export function runningTests(engine: Engine): void {
  const table = (name, columns) => engine.db.table([engine.schema, name], columns);
  const view = (name, select) => engine.run(`CREATE VIEW ${quote(engine.schema)}.${name} AS ${select}`);
  const lacks = (ability) => engine.lacks?.includes(ability);
  const isUsable = async () => expect(await tablesIn(engine).people.count()).toBe(30);

  describe('running', () => {
    beforeAll(async () => {
      await view('many', engine.numbers(MANY));
      await view('endless', engine.numbers(1e12));
      const failsLate = `CAST(CASE WHEN n < ${15 * MANY} THEN '1' ELSE 'row ' || CAST(n AS varchar) END AS integer)`;
      await view('fails_late', `SELECT ${failsLate} AS n FROM (${engine.numbers(15 * MANY)}) AS numbers`);
    });

    it('reads every page of a large result', async () => {
      expect(await table('many', { n: 'number' }).local().sum('n')).toBe((MANY * (MANY + 1)) / 2);
    });

    it.skipIf(lacks('streaming'))('gives rows before the result has ended, and stops it on an early exit', async () => {
      for (let round = 0; round < 3; round++) {
        expect(await table('endless', { n: 'number' }).local().limit(5).count()).toBe(5);
      }
      await isUsable();
    });

    it.skipIf(lacks('interrupts'))('stops a query that has given no row yet when it is aborted', async () => {
      const signal = AbortSignal.timeout(500);
      const total = table('endless', { n: 'number' }).options({ signal }).sum('n');
      await expect(total).rejects.toMatchObject({ name: 'TimeoutError' });
      await isUsable();
    });

    // SQLite's casts do not fail. Its own tests have rows that do.
    it.skipIf(engine.name === 'SQLite')(
      'rejects with the message and the SQL when the engine fails in mid-stream',
      async () => {
        const error = await table('fails_late', { n: 'number' })
          .local()
          .sum('n')
          .catch((caught) => caught);
        expect(error).toMatchObject({ code: 'DATABASE_ERROR', cause: expect.any(Error) });
        expect(error.message).toMatch(/row 3000000[\s\S]*SELECT[\s\S]*"fails_late"/);
        await isUsable();
      },
    );

    it('names a table or column that does not exist', async () => {
      const naming = (name) => ({ code: 'DATABASE_ERROR', message: expect.stringContaining(name) });
      await expect(table('absent', { n: 'number' }).count()).rejects.toMatchObject(naming('absent'));
      await expect(table('people', { nmae: 'string' }).first()).rejects.toMatchObject(naming('nmae'));
      // These are also functions that take a whole row.
      await expect(table('people', { count: 'number' }).first()).rejects.toMatchObject(naming('count'));
      await expect(table('people', { to_json: 'string' }).first()).rejects.toMatchObject(naming('to_json'));
    });

    it('has two results open at once', async () => {
      const many = table('many', { n: 'number' });
      const pairs = many.local().zip(many).count();
      const nested = many
        .local()
        .limit(2)
        .mapAsync(() => tablesIn(engine).people.count())
        .toArray();
      expect(await Promise.all([pairs, nested])).toEqual([MANY, [30, 30]]);
    });
  });

  describe('declared columns', () => {
    const mismatch = (text) => ({ code: 'COLUMN_MISMATCH', message: expect.stringMatching(text) });

    it('refuses NULL in a required column', async () => {
      const rows = table('people', { age: 'number' }).toArray();
      await expect(rows).rejects.toMatchObject(
        mismatch(/column age is declared as 'number', but holds NULL.*'number\?'/),
      );
    });

    // In SQLite a number may stand for a bigint or a boolean, and text for a date.
    const isLoose = engine.name === 'SQLite';
    const wrong = [
      ['name', 'number', 'string'],
      ['age', 'string?', 'number'],
      ['score', 'bigint?', 'number'],
      ['team', 'date?', 'string'],
      ['seen', 'boolean?', 'date'],
    ];
    it.each(isLoose ? wrong.slice(0, 2) : wrong)(
      'refuses %s as %s, even if it is only sorted by',
      async (name, declared, right) => {
        const ids = table('people', { id: 'number', [name]: declared })
          .orderBy(name)
          .map('id')
          .toArray();
        await expect(ids).rejects.toMatchObject(mismatch(`column ${name} .* has the type .* Declare it as '${right}'`));
      },
    );

    it.skipIf(isLoose)('reads any other type as text, and as nothing else', async () => {
      await createTable(engine, 'clocks', { at: ['string', 'time'] }, [{ at: '10:30:00' }]);
      expect(await table('clocks', { at: 'string' }).map('at').first()).toMatch(/^10:30:00/);
      await expect(table('clocks', { at: 'date' }).first()).rejects.toMatchObject(mismatch("Declare it as 'string'"));
    });

    it('prints a whole decimal that is declared as a bigint without its zeros', async () => {
      const type = engine.name === 'PostgreSQL' ? 'decimal(10, 2)' : 'decimal(10, 0)';
      await createTable(engine, 'whole', { n: ['bigint', type] }, [{ n: 50n }]);
      const shown = table('whole', { n: 'bigint' }).map((r) => [r.n, `${r.n}`, String(r.n * 2n)]);
      expect(await shown.first()).toEqual([50n, '50', '100']);
    });

    it('refuses an integer that a number would round', async () => {
      await expect(table('people', { big: 'number?' }).toArray()).rejects.toMatchObject(mismatch("as 'bigint'"));
    });

    it('takes a time as the millisecond that it is in', async () => {
      const times = ['1969-12-31 23:59:59.999900', '2024-01-01 00:00:00.000100', '2024-01-01 00:00:00.000900'];
      await createTable(
        engine,
        'fine',
        { at: ['date', 'timestamp(6)'] },
        times.map((at) => ({ at })),
      );
      const fine = table('fine', { at: 'date' }).map('at');
      const newYear = new Date('2024-01-01');
      expect(await fine.distinct().sorted().toArray()).toEqual([new Date(-1), newYear]);
      expect(await fine.where([], '=', newYear).count()).toBe(2);
    });

    it('compares a real with other columns as the number that it is read as', async () => {
      const columns = { r: ['number', 'real'], d: ['number', 'decimal(10, 2)'], i: ['number', 'integer'] };
      await createTable(engine, 'reals', columns, [
        { r: 19.99, d: 19.99, i: 0 },
        { r: 2 ** 24, d: 0, i: 2 ** 24 + 1 },
      ]);
      const reals = table('reals', { r: 'number', d: 'number', i: 'number' });
      const rows = await reals.toArray();
      for (const test of [(x) => x.r === x.d || x.r === x.i, (x) => x.r < x.d || x.r < x.i]) {
        expect(await reals.filter(test).count()).toBe(rows.filter(test).length);
      }
    });

    // Trino and SQLite have no such times.
    it.skipIf(engine.name === 'Trino' || isLoose)('does not take an infinite time for a missing one', async () => {
      const rows = ['infinity', '-infinity', undefined, '2024-01-01'].map((at) => ({ at }));
      await createTable(engine, 'ends', { at: ['date?', 'timestamp'] }, rows);
      const ends = table('ends', { at: 'date?' });
      expect(await ends.where('at', '>', new Date(0)).count()).toBe(2);
      expect(await ends.where('at', '<', new Date(0)).count()).toBe(1);
      await expect(ends.toArray()).rejects.toMatchObject(mismatch('a time outside the range of a Date'));
    });

    it('reads and finds padded text alike', async () => {
      await createTable(engine, 'padded', { code: ['string', 'char(4)'] }, [{ code: 'ab' }]);
      const padded = table('padded', { code: 'string' });
      const { code } = await padded.first();
      expect(code.trimEnd()).toBe('ab');
      expect(await padded.where('code', '=', code).count()).toBe(1);
    });

    it('reads and finds a uuid as a string', async () => {
      const id = '123e4567-e89b-12d3-a456-426614174000';
      await createTable(engine, 'keys', { id: ['string', 'uuid'] }, [{ id }]);
      const keys = table('keys', { id: 'string' });
      const found = keys
        .where({
          or: [
            ['id', '=', id],
            ['id', '=', 'no uuid'],
          ],
        })
        .where('id', 'in', [id]);
      expect(await found.semiJoin(keys, { on: { id: 'id' } }).toArray()).toEqual([{ id }]);
    });
  });
}
