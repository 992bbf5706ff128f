import { PGlite } from '@electric-sql/pglite';
import { postgres } from 'quern/sql';
import { afterAll, expect, it, vi } from 'vitest';
import { engineTests } from '../sql/suite/index.js';

const pglite = await PGlite.create();
await pglite.exec("SET timezone = 'Asia/Kathmandu'");
afterAll(() => pglite.close());

engineTests({
  name: 'PostgreSQL',
  db: postgres(pglite),
  schema: 'quern',
  run: (sql) => pglite.exec(sql),
  numbers: (count) => `SELECT generate_series(1, ${count}) AS n`,
  pipelines: 100,
  lacks: ['streaming', 'interrupts'],
});

it('runs in a transaction, with a query inside a loop, and not after its end', async () => {
  await pglite.exec('CREATE TABLE notes (n integer)');
  const notesIn = (connection) => postgres(connection).table('notes', { n: 'number' });
  const escaped = await pglite.transaction(async (transaction) => {
    await transaction.exec('INSERT INTO notes VALUES (1), (2)');
    const notes = notesIn(transaction);
    expect(
      await notes
        .local()
        .mapAsync(() => notes.count())
        .toArray(),
    ).toEqual([2, 2]);
    await transaction.rollback();
    return { notes };
  });
  expect(await notesIn(pglite).count()).toBe(0);
  await expect(escaped.notes.count()).rejects.toThrow(/Transaction is closed/);
});

it("asks once for the types of the user's own SQL, whatever its values", async () => {
  const statements = vi.spyOn(pglite, 'query');
  for (const n of [1, 2, 3]) {
    expect(await postgres(pglite).query('SELECT $1 + 1 AS n', { n: 'number' }, [n]).first()).toEqual({ n: n + 1 });
  }
  expect(statements).toHaveBeenCalledTimes(4);
  statements.mockRestore();
});
