// Effects that reach a row, or a captured variable, by a side door.
import assert from 'node:assert/strict';
import { from, generate, iterate, lead, of } from 'quern';
import { describe } from 'vitest';
import { always, loopOver, onArrays, returns } from './modes.js';

describe('the callbacks of a source', () => {
  always('of generate may change what a filter captures', async (set) => {
    let made = 0;
    const query = generate(() => made++)
      .limit(5)
      .sorted()
      .filter((n) => n < made - 1);
    assert.deepEqual(await set(query).toArray(), [0, 1, 2, 3]);
  });

  always('of iterate may too', async (set) => {
    let latest = 0;
    const query = iterate(0, (n) => n + 1, { while: (n) => latest++ < 3 && n >= 0 })
      .reversed()
      .filter((n) => n < latest - 2);
    assert.deepEqual(await set(query).toArray(), [1, 0]);
  });

  always('run even if no row can pass', async (set) => {
    let made = 0;
    const query = generate(() => made++)
      .limit(3)
      .where({ or: [] });
    assert.deepEqual([await set(query).count(), made], [0, 3]);
  });
});

describe('a list that rows share', () => {
  const mark = (tags) => tags.push('seen');
  const countWhileEmpty = (set, tags, action) =>
    set(of({ k: 1, tags }, { k: 2, tags }).orderBy('k').where(['tags', 'length'], '=', 0).peek(action)).count();

  onArrays('is changed through a captured name', async (set) => {
    const tags = [];
    assert.equal(await countWhileEmpty(set, tags, () => tags.push('seen')), 1);
  });

  onArrays('is changed through a method of Array', async (set) => {
    const markAll = (row) => {
      Array.from([row.tags], mark);
    };
    assert.equal(await countWhileEmpty(set, [], markAll), 1);
  });
});

describe('a copy is made when its row is pulled', () => {
  always('so the matches of a join do not see later changes to the original', async (set, mode) => {
    const rows = [{ n: 0 }, { n: 10 }];
    const query = from(rows)
      .limit(1)
      .extend({ copied: () => true })
      .crossJoin(rows, { as: 'other' })
      .peek((row) => row.other.n++)
      .map('n');
    assert.deepEqual(await loopOver(set(query), mode), [0, 0]);
  });

  returns(
    "so a window's rows see earlier ones",
    (set) =>
      set(
        of({ n: 0 }, { n: 10 })
          .window({}, { next: lead((row) => row) })
          .peek((row) => row.next && row.next.n++)
          .map('n'),
      ).toArray(),
    [0, 11],
  );
});
