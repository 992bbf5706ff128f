import assert from 'node:assert/strict';
import { count, from, generate, range, sum } from 'quern';
import { describe } from 'vitest';
import { always, asItIs, assertRefusal, loopOver, refuses } from './modes.js';
import { breaking, counted, endless, fallingSilent, settled } from './probes.js';

describe('cache', () => {
  always('computes its rows once in each run', async (set, mode) => {
    let calls = 0;
    const numbers = range(0, 3)
      .map((n) => n + 10 * ++calls)
      .cache();
    const query = set(numbers.concat(numbers.reversed()));
    assert.deepEqual(await query.toArray(), [10, 21, 32, 32, 21, 10]);
    assert.deepEqual(await loopOver(query, mode), [40, 51, 62, 62, 51, 40]);
  });

  always('tells two caches of one query apart, though the plans have one shape', async (set) => {
    let calls = 0;
    const ticks = generate(() => calls++).limit(1);
    const once = ticks.cache();
    assert.deepEqual(await set(once.concat(once)).toArray(), [0, 0]);
    assert.deepEqual(await set(once.concat(ticks.cache())).toArray(), [1, 2]);
  });

  always('reads a one-shot source once, and calls a source function once', async (set, { isAsync }) => {
    let opened = 0;
    const open = () => {
      opened++;
      return [1, 2].values();
    };
    async function* slowly() {
      yield* [1, 2];
    }
    for (const source of [open, [1, 2].values(), ...(isAsync ? [slowly()] : [])]) {
      const rows = from(source).cache();
      assert.deepEqual(await set(rows.concat(rows, rows)).toArray(), [1, 2, 1, 2, 1, 2]);
    }
    assert.equal(opened, 1);
  });

  always('pulls no further than the use that is ahead, and closes once', async (set, mode) => {
    const source = endless(mode);
    const rows = from(source).cache();
    assert.deepEqual(await set(rows.limit(2).concat(rows.limit(3), rows.limit(1))).toArray(), [0, 1, 0, 1, 2, 0]);
    assert.deepEqual([source.pulls, source.closes], [3, 1]);
    assert.deepEqual(await loopOver(set(rows.zip(rows.skip(1))), mode, 1), [[0, 1]]);
    assert.deepEqual([source.pulls, source.closes], [5, 2]);
    assert.deepEqual(await set(rows.concat(rows).limit(0)).toArray(), []);
    assert.deepEqual([source.pulls, source.closes], [5, 2]);
  });

  always('raises an error only for a use that gets that far, and closes its source', async (set, mode) => {
    const error = new Error('broken');
    const rows = from(breaking([1], error, mode)).cache();
    assert.deepEqual(await set(rows.limit(1).concat(rows.limit(1))).toArray(), [1, 1]);
    await assert.rejects(async () => set(rows.limit(1).concat(rows)).toArray(), error);

    const source = counted([{}, null, {}], mode);
    const failing = from(source)
      .map((r) => r.x)
      .cache();
    await assert.rejects(async () => set(failing.zip(failing)).toArray(), TypeError);
    assert.equal(source.closes, 1);
  });

  always('gives every use the same objects, with all the fields that any reads', async (set) => {
    const rows = range(0, 2)
      .map((n) => ({ n }))
      .extend({ a: (r) => r.n + 1, b: (r) => r.n + 5, c: () => 0 })
      .cache();
    assert.equal(await set(rows.zip(rows)).every(([a, b]) => a === b), true);
    assert.deepEqual(await set(rows.map('a').concat(rows.where('b', '>', 5).map('n'))).toArray(), [1, 2, 1]);
  });

  always('nests', async (set) => {
    const source = counted([1, 2]);
    const inner = from(source).cache();
    const outer = inner
      .zip(inner)
      .map(([a, b]) => a + b)
      .cache();
    const totals = outer.concat(inner, outer).aggregate({ rows: count(), total: sum() });
    assert.deepEqual(await set(totals).toArray(), [{ rows: 6, total: 15 }]);
    assert.equal(source.pulls, 3);
  });

  asItIs('serves uses that wait at the same time', async (set) => {
    const source = counted([1, 2, 3, 4], { isAsync: true });
    const rows = from(source).cache();
    const ahead = rows.mapAsync(async (n) => n * 10, { concurrency: 3 });
    const sums = ahead.zip(ahead).map(([a, b]) => a + b);
    assert.deepEqual(await set(sums).toArray(), [20, 40, 60, 80]);
    assert.equal(source.pulls, 5);
  });

  asItIs('is closed by an abort during a wait', async (set) => {
    const source = fallingSilent([1]);
    const rows = from(source).cache();
    const controller = new AbortController();
    const result = set(rows.zip(rows)).options({ signal: controller.signal }).toArray();
    await settled();
    controller.abort(new Error('enough'));
    await assert.rejects(result, /enough/);
    await settled();
    assert.equal(source.closes, 1);
  });

  always('keeps nothing for a later run', async (set) => {
    const rows = from([1].values()).cache();
    assert.equal(await set(rows.concat(rows)).count(), 2);
    await assertRefusal(() => set(rows.concat(rows)).count(), 'SOURCE_CONSUMED');
  });

  refuses('takes no argument', (set) => set(range(0, 1).cache(60)), 'BAD_ARGUMENT', /for one run/);
});
