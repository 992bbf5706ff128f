import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { from, of } from 'quern';
import { expect, it } from 'vitest';
import { findProgram } from '../../src/backends/prepare/find-program.js';
import { MAX_CACHED_STEPS } from '../../src/backends/prepare/shape-cache.js';
import { partsOf } from '../../src/query/internal.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const programOf = (query) => findProgram(partsOf(query, 'test').step, {}, []);

it('is not emptied by queries that are too long for it', () => {
  const kept = programOf(of(1).skip(1));
  let long = of(1);
  for (let steps = 0; steps < MAX_CACHED_STEPS; steps++) long = long.indexed();
  for (let runs = 0; runs < 20; runs++) programOf(long);
  expect(programOf(of(2).skip(2))).toBe(kept);
});

it.each([false, true])("keeps none of a run's data alive, with compile: %s", async (compile) => {
  function run() {
    const rows = [{ k: 1 }];
    const query = from(rows)
      .where('k', '>', 0)
      .where('k', 'in', [1])
      .leftJoin(rows, { on: { k: 'k' }, as: 'other' })
      .where(['other', 'k'], '=', 1)
      .filter((row) => row.k <= rows.length)
      .skip(0)
      .limit(3)
      .chunk(2);
    expect(query.options({ compile }).count()).toBe(1);
    return new WeakRef(rows[0]);
  }
  const row = run();
  await new Promise((resolve) => setImmediate(resolve));
  collectGarbage();
  expect(row.deref()).toBeUndefined();
});

it.each([3, 9])('keeps a bounded number of plans for %i optional lists, and plans none twice', (lists) => {
  const queries = Array.from({ length: 2 ** lists }, (_, filled) => {
    let query = of({ f0: 1 });
    for (let list = 0; list < lists; list++) query = query.where(`f${list}`, 'not in', (filled >> list) & 1 ? [1] : []);
    return query;
  });
  const programs = new Set(queries.map(programOf));
  expect(programs.size).toBe(Math.min(2 ** lists, 32));
  expect(queries.every((query) => programs.has(programOf(query)))).toBe(true);
  expect(queries.map((query) => query.count())).toEqual(queries.map((_, filled) => 1 - (filled & 1)));
});
