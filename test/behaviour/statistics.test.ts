import assert from 'node:assert/strict';
import * as q from 'quern';
import { describe, it } from 'vitest';
import { always, assertRefusal, gives, inOppositeModes, returns } from './modes.js';

const valued = (...values) => q.from(values.map((v) => ({ v })));
const pairs = (...rows) => q.from(rows.map(([x, y]) => ({ x, y })));
const pearson = q.correlation('x', 'y');

describe('statistics', () => {
  returns('a variance far from zero', (set) => set(q.of(1e9 + 1, null, 1e9 + 3, 1e9 + 5)).collect(q.variance()), 4);
  returns('a median skips NaN', (set) => set(q.of(10, NaN, 20, NaN, 30)).collect(q.median()), 20);
  returns('a median of NaN alone', (set) => set(q.of(NaN, null)).collect(q.median()), NaN);
  returns(
    'a mode is the first seen of the commonest',
    (set) => set(q.of(null, null, null, [2], [1], [1], [2])).collect(q.mode()),
    [2],
  );
  returns(
    'a correlation takes whole pairs',
    (set) => set(pairs([1e9, 6], [7, null], [1e9 + 1, 4], [1e9 + 2, 2])).collect(pearson),
    -1,
  );
  returns(
    'a correlation with a constant',
    (set) => set(pairs([1, 0.1], [2, 0.1], [3, 0.1])).collect(pearson),
    undefined,
  );

  always('a correlation of huge or tiny numbers', async (set) => {
    for (const unit of [1e-120, 1e120]) {
      const r = await set(pairs([unit, unit], [2 * unit, 3 * unit], [3 * unit, 2 * unit])).collect(pearson);
      assert.ok(Math.abs(r - 0.5) < 1e-14);
    }
  });

  always('what is no number is refused', async (set) => {
    await assertRefusal(() => set(pairs([null, '2'])).collect(pearson), 'NOT_A_NUMBER', /correlation: "2"/);
    await assertRefusal(() => set(q.of(1n)).collect(q.variance()), 'NOT_A_NUMBER', /variance: 1n/);
  });

  inOppositeModes('a quantile is that of the sorted numbers, whatever their order', async (set) => {
    const shapes = [(n) => n, (n) => -n, (n) => Math.abs(n - 500), (n) => n % 3, Math.sin, (n) => [0, -0, -1][n % 3]];
    for (const shape of shapes) {
      const numbers = q
        .range(0, 1025)
        .map((n) => shape(n))
        .toArray();
      const sorted = Float64Array.from(numbers).sort();
      for (const rank of [0, 1, 400, 512, 700, 1024]) {
        assert.equal(await set(q.from(numbers)).collect(q.quantile(rank / 1024)), sorted[rank]);
      }
    }
  });

  inOppositeModes('modes of many values, and of many groups', async (set) => {
    for (const groups of [3, 70_000]) {
      // Each group sees a value of its own, then two others twice each.
      const rows = q.range(0, groups).flatMap((g) => [-g - 1, g % 40, 99, 99, g % 40].map((v) => ({ g, v })));
      const modes = set(rows)
        .groupBy('g')
        .aggregate({ usual: q.mode('v') });
      assert.equal(await modes.filter(({ g, usual }) => usual === g % 40).count(), groups);
    }
  });

  inOppositeModes('top is a sort and a limit', async (set) => {
    const rows = q.range(0, 1500).map((id) => ({ id, v: id % 11 === 0 ? null : (id * 37) % 101 }));
    const orders = [[q.desc('v')], ['v', q.desc('id')], [q.desc('id')], [q.comparing((a, b) => (a.v > b.v ? 1 : -1))]];
    for (const keys of orders) {
      for (const size of [0, 1, 7, 300, Infinity]) {
        assert.deepEqual(
          await set(rows).collect(q.top(size, ...keys)),
          rows
            .orderBy(...keys)
            .limit(size)
            .toArray(),
        );
      }
    }
  });

  it('bad arguments are refused when the step is built', async () => {
    await assertRefusal(() => q.top(-1, 'v'), 'BAD_SIZE', /top: the size is -1/);
    await assertRefusal(() => q.top(3), 'BAD_ARGUMENT', /top: there is no key/);
    await assertRefusal(() => q.correlation('x'), 'BAD_ARGUMENT', /correlation: the second selector/);
    await assertRefusal(() => q.ntile(0), 'BAD_SIZE', /ntile: the number of buckets is 0/);
    await assertRefusal(() => q.fillForward('v', 0), 'BAD_ARGUMENT', /fillForward/);
    await assertRefusal(() => q.of(1).sample(0.1), 'BAD_SIZE', /sample: the size is 0.1/);
    await assertRefusal(() => q.of(1).sample(1, { seed: 0.5 }), 'BAD_ARGUMENT', /sample: the seed is 0.5/);
    for (const rows of [
      [-7, -1],
      [-Infinity, Infinity],
      [1.5, 0],
    ]) {
      await assertRefusal(() => valued().window({ rows }, {}), 'BAD_SIZE', /window: /);
    }
  });
});

describe('windows', () => {
  const column = (query, options, fn) => query.window(options, { w: fn }).map('w');
  const gappy = () => valued(null, 1, undefined, NaN, null);

  gives('fillForward', () => column(gappy(), {}, q.fillForward('v')), [undefined, 1, 1, NaN, NaN]);
  gives('fillBackward', () => column(gappy(), {}, q.fillBackward('v')), [1, 1, NaN, NaN, undefined]);
  gives('ntile', () => column(valued(5, 4, 3, 2, 1), { orderBy: ['v'] }, q.ntile(3)), [3, 2, 2, 1, 1]);
  gives('the rows before', () => column(valued(1, 2, 4, 8), { rows: [2, -1] }, q.average('v')), [undefined, 1, 1.5, 3]);
  gives('the rows after', () => column(valued(1, 2, 4), { rows: [-1, Infinity] }, q.sum('v')), [6, 4, 0]);
  gives(
    'a range that leaves out equal keys',
    () => column(valued(1, 2, 2, 9, null), { orderBy: ['v'], range: [3, -1] }, q.count()),
    [0, 1, 1, 0, 1],
  );

  it('explain() points from an order without a frame to the running form', () => {
    const hasHint = (options, fn) => /add rows: \[Infinity, 0\]/.test(column(valued(1), options, fn).explain());
    assert.ok(hasHint({ orderBy: ['v'] }, q.sum('v')));
    assert.ok(!hasHint({ orderBy: ['v'] }, q.rank()));
    assert.ok(!hasHint({ orderBy: ['v'], rows: [Infinity, Infinity] }, q.sum('v')));
    assert.ok(!hasHint({}, q.sum('v')));
  });

  it('explain() points out a frame that only looks as if it lay around its row', () => {
    const explained = (rows) => column(valued(1), { rows }, q.sum('v')).explain();
    assert.match(explained([-3, 3]), /only 3 ahead; for both sides, write \[3, 3\]/);
    for (const rows of [
      [3, 3],
      [0, 0],
      [-1, 3],
      [3, -3],
    ])
      assert.doesNotMatch(explained(rows), /both sides/);
  });
});

describe('sample', () => {
  // Users keep seeds, so these rows must never change.
  const PINNED = [9, 190, 248, 251, 989];
  gives('one seed gives one sample', () => q.range(0, 1000).sample(5, { seed: 42 }), PINNED);
  gives(
    'no filter or limit moves ahead of it',
    () =>
      q
        .range(0, 1000)
        .sample(5, { seed: 42 })
        .filter((n) => n > PINNED[0])
        .limit(2),
    PINNED.slice(1, 3),
  );
  gives(
    'a sort ahead of it stays',
    () =>
      q
        .range(0, 1000)
        .sorted((a, b) => b - a)
        .sample(5, { seed: 42 })
        .sorted(),
    PINNED.map((n) => 999 - n).reverse(),
  );
  gives('fewer rows than asked for', () => q.of(3, undefined, 1).sample(5), [3, undefined, 1]);

  always('without a seed, each run chooses anew', async (set) => {
    const query = set(q.range(0, 1000).sample(20));
    assert.notDeepEqual(await query.toArray(), await query.toArray());
  });

  always('without a seed, each use in one query chooses anew', async (set) => {
    const drawn = q.from(q.range(0, 1000).toArray()).sample(20).aggregate({ rows: q.toArray() });
    const [first, second] = await set(drawn.concat(drawn)).toArray();
    assert.notDeepEqual(first, second);
  });

  it('every subset is as likely as any other', () => {
    const samples = q.range(0, 12_000).map((seed) => q.range(0, 10).sample(3, { seed }).toArray().join());
    const counts = [...samples.collect(q.groupingBy((subset) => subset, q.count())).values()];
    assert.equal(counts.length, 120);
    // With 119 degrees of freedom, chance passes 173 once in a thousand times.
    assert.ok(q.from(counts).sum((count) => (count - 100) ** 2 / 100) < 173);
  });
});
