import { DuckDBInstance } from '@duckdb/node-api';
import { duckdb } from 'quern/sql';
import { expect, it } from 'vitest';

const connection = await (await DuckDBInstance.create()).connect();
await connection.run('CREATE VIEW endless AS SELECT range AS n FROM range(1000000000000)');
await connection.run('CREATE VIEW few AS SELECT range AS n FROM range(10000)');
const db = duckdb(connection);
const [endless, few] = [db.table('endless', { n: 'number' }), db.table('few', { n: 'number' })];

it("leaves the connection free for the user's own next statement", async () => {
  for await (const _ of endless) break;
  expect((await connection.runAndReadAll('SELECT 1')).getRows()).toEqual([[1]]);
});

it('runs queries that start together one after another', async () => {
  const sums = await Promise.all([1, 2, 3, 4].map((step) => few.local().sum((r) => r.n * step)));
  expect(sums).toEqual([1, 2, 3, 4].map((step) => 49_995_000 * step));
});

it('refuses a second query rather than hold a huge result, and the first goes on', async () => {
  const rows = endless[Symbol.asyncIterator]();
  await rows.next();
  await expect(few.count()).rejects.toMatchObject({
    code: 'DATABASE_ERROR',
    message: expect.stringMatching(/connection of its own/),
  });
  expect((await rows.next()).value).toEqual({ n: 1 });
  await rows.return();
  expect(await few.count()).toBe(10_000);
});

it('stops a query at whatever moment it is aborted, and no other', async () => {
  for (const delay of Array.from({ length: 40 }, (_, round) => round % 6)) {
    const aborted = endless
      .options({ signal: AbortSignal.timeout(delay) })
      .sum('n')
      .catch((error) => error.name);
    expect(await Promise.all([aborted, few.count()])).toEqual(['TimeoutError', 10_000]);
  }
});

it('reads a table that has the name of a subquery', async () => {
  await connection.run('CREATE TABLE "Step1" AS SELECT 7 AS n');
  const rows = few.limit(9).semiJoin(db.table('Step1', { n: 'number' }), { on: { n: 'n' } });
  expect(await rows.toArray()).toEqual([{ n: 7 }]);
});

it('refuses a driver whose streams hide errors', async () => {
  const old = { stream: async () => ({ fetchChunk: async () => null }), interrupt() {} };
  await expect(duckdb(old).table('few', { n: 'number' }).count()).rejects.toThrow(/2\.0 or later/);
});
