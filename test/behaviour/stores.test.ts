import assert from 'node:assert/strict';
import { asc, bind, count, desc, from, pure, source } from 'quern';
import { describe } from 'vitest';
import { always, asItIs, assertRefusal } from './modes.js';
import { storesWith } from './stores.js';

const day = (n) => new Date(Date.UTC(2024, 0, n));
const columns = { id: 'number', age: 'number?', name: 'string', seen: 'date?', paid: 'boolean' };
const rows = [
  { id: 1, age: 36, name: 'Ada', seen: day(3), paid: true, any: '40', home: { city: 'Oslo' } },
  { id: 2, age: null, name: 'Bo', seen: day(1), paid: false, any: 40, home: undefined },
  { id: 3, age: 17, name: 'Cy', seen: null, paid: true, any: null, home: { city: 'Lima' } },
  { id: 4, age: Number.NaN, name: 'Al', seen: day(3), paid: false, any: true, home: { city: 'Oslo' } },
  { id: 5, age: undefined, name: 'Bo', seen: day(2), paid: true, any: [50], home: null },
  { id: 6, age: 36, name: 'Ed', seen: undefined, paid: true, any: 7, home: { city: 'Rome' } },
];
const visits = [{ user: 6 }, { user: 9 }, { user: 1 }, { user: 6 }];

/** Each query, with the ids that it gives. */
const QUERIES = {
  'an equality': [(q) => q.where('age', '=', 36), [1, 6]],
  'a missing value': [(q) => q.where('age', '=', null), [2, 5]],
  'a list': [(q) => q.where('name', 'in', new Set(['Ed', 'Bo', 'Zed'])), [2, 5, 6]],
  'two ends of a range': [(q) => q.where('id', '>', 1).where('id', '<=', 3), [2, 3]],
  'a range of dates': [(q) => q.where('seen', 'between', [day(2), day(3)]), [1, 4, 5]],
  'an operand of another type': [(q) => q.where('id', '>', '2'), []],
  'a path': [(q) => q.where(['home', 'city'], '=', 'Oslo'), [1, 4]],
  'or and not': [(q) => q.where({ or: [['id', '=', 2], { not: ['age', '!=', 17] }] }), [2, 3]],
  'a condition after a rename': [(q) => q.rename({ age: 'years' }).where('years', '<', 20), [3]],
  'a callback that converts text and arrays': [(q) => q.filter((r) => r.any > 30), [1, 2, 5]],
  'a callback that takes null as 0': [(q) => q.filter((r) => r.age < 20), [2, 3]],
  'a callback that negates': [(q) => q.filter((r) => !(r.age >= 20)), [2, 3, 4, 5]],
  'a callback that tells null from undefined': [(q) => q.filter((r) => r.age === null), [2]],
  'a callback of which half is known': [(q) => q.filter((r) => r.paid && r.id % 3 === 0).limit(1), [3]],
  'a bound date': [(q) => q.filter(bind(day(2), (r, since) => r.seen <= since)), [2, 3, 5]],
  'a callback after a map': [(q) => q.map((r) => ({ id: r.id, n: r.name })).filter((r) => r.n === 'Bo'), [2, 5]],
  'a limit after a condition': [(q) => q.where('name', '=', 'Bo').limit(2), [2, 5]],
  'a skip and a limit': [(q) => q.where('paid', '=', true).skip(1).limit(2), [3, 5]],
  'a condition after a limit': [(q) => q.limit(3).where('paid', '=', true), [1, 3]],
  'the first in order': [(q) => q.orderBy('seen').limit(5), [2, 5, 1, 4, 3]],
  'the last in order, with ties as they came': [(q) => q.orderBy(desc('seen')).skip(1).limit(4), [4, 5, 2, 3]],
  'missing values first': [(q) => q.orderBy(asc('seen', { missing: 'first' })).limit(3), [3, 6, 2]],
  'a condition and an order': [(q) => q.where('id', '>', 1).orderBy('name').limit(3), [4, 2, 5]],
  'the right side of a join': [
    (q) =>
      from(visits)
        .join(q, { on: { user: 'id' }, as: 'u' })
        .map('u'),
    [6, 1, 6],
  ],
  'the left side of a semi-join': [(q) => q.semiJoin(visits, { on: { id: 'user' } }), [1, 6]],
};

for (const [name, store] of Object.entries(storesWith(columns))) {
  describe(name, () => {
    always('gives the rows of each query', async (set) => {
      for (const [title, [build, ids]] of Object.entries(QUERIES)) {
        assert.deepEqual(await set(build(store(rows)).map('id')).toArray(), ids, title);
      }
    });

    always('gives whole rows, counts, groups and pages', async (set) => {
      const paid = set(store(rows)).where('paid', '=', true);
      assert.deepEqual(await paid.first(), rows[0]);
      assert.equal(await paid.count(), 4);
      const groups = paid.where('age', '>', 0).groupBy('age').aggregate({ n: count() });
      assert.deepEqual(await groups.map('n').toArray(), [2, 1]);
      assert.deepEqual(await paid.orderBy(desc('name')).map('id').page({ offset: 1, limit: 2 }), {
        rows: [3, 5],
        total: 4,
      });
    });
  });
}

describe('the end of a scan', () => {
  function endless(log) {
    return function* ({ signal }) {
      try {
        for (let id = 0; ; id++) yield { id };
      } finally {
        log.push(signal.aborted ? 'aborted and closed' : 'closed');
      }
    };
  }

  always('an early stop or an error aborts and closes it', async (set) => {
    const log = [];
    const ids = set(source({ label: 'ids', scan: endless(log) })).map('id');
    assert.deepEqual(await ids.limit(2).toArray(), [0, 1]);
    await assert.rejects(async () => ids.peek(() => assert.fail('stop')).count(), /stop/);
    assert.deepEqual(log, ['aborted and closed', 'aborted and closed']);
  });

  always('a scan that ends by itself is not aborted', async (set) => {
    const signals = [];
    const scan = ({ signal }) => {
      signals.push(signal);
      return Promise.resolve(rows);
    };
    assert.equal(await set(source({ label: 'all', scan })).count(), 6);
    assert.equal(signals[0].aborted, false);
  });

  always("the query's signal aborts a scan that is waiting", async (set) => {
    const controller = new AbortController();
    let stopped = false;
    async function* scan({ signal }) {
      signal.addEventListener('abort', () => {
        stopped = true;
      });
      yield 1;
      controller.abort(new Error('enough'));
      await new Promise(() => {});
    }
    const query = set(source({ label: 'silent', scan })).options({ signal: controller.signal });
    await assert.rejects(query.toArray(), /enough/);
    assert.equal(stopped, true);
  });

  always('a request whose rows are never read is aborted', async (set) => {
    const signals = [];
    const scan = ({ signal }) => {
      signals.push(signal);
      return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    };
    assert.equal(await set(from([1]).concat(source({ label: 'unread', scan }))).first(), 1);
    assert.equal(signals[0].aborted, true);
  });

  asItIs('an iterable gives a sync query, and each run scans again', (set) => {
    const query = set(from(source({ label: 'twice', scan: pure(() => rows.values()) })));
    assert.deepEqual([query.count(), [...query].length], [6, 6]);
  });

  always('a scan that gives no rows is refused', (set) =>
    assertRefusal(() => set(source({ label: 'odd', scan: () => ({ rows }) })).count(), 'BAD_SOURCE', /source "odd"/),
  );
});
