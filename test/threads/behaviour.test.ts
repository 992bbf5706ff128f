// The behaviour suite's cases that state a query's rows or result, again on shared tables and worker threads.
import { expect, it, vi } from 'vitest';
import { onTables } from '../behaviour/on-tables.js';
import { TWO } from './support.js';

let queriesOnColumns = 0;

/** Many cases have rows that no table can hold, or callbacks that cannot travel. Those stay in this thread. */
function onWorkers(written) {
  const query = onTables(written, { shared: true }).parallel(TWO);
  try {
    if (!query.explain().includes('shared columns')) return written;
  } catch (error) {
    if (error.code === 'NOT_TRANSFERABLE') return written;
    throw error;
  }
  queriesOnColumns++;
  return query;
}

vi.doMock('../behaviour/modes.js', async (original) => {
  const modes = await original();
  const returns = (title, run, expected) => it(title, async () => expect(await run(onWorkers)).toStrictEqual(expected));
  const gives = (title, build, expected) => returns(title, (set) => set(build()).toArray(), expected);
  return { ...modes, gives, returns };
});

for (const name of ['steps', 'tables', 'collectors', 'data-table']) await import(`../behaviour/${name}.test.ts`);

it('ran many of them on the workers', () => {
  expect(queriesOnColumns).toBeGreaterThan(20);
});
