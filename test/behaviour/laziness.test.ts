import assert from 'node:assert/strict';
import { count, from, gatherer, of } from 'quern';
import { describe } from 'vitest';
import { always, asItIs, loopOver } from './modes.js';
import { breaking, counted, endless } from './probes.js';

const usage = ({ pulls, closes }) => ({ pulls, closes });
const same = (value) => value;
const failure = new Error('expected');
const isFailure = (error) => error === failure;
const fail = () => {
  throw failure;
};

describe('an endless source is pulled for the rows needed, and closed once', () => {
  const twice = gatherer({ step: (_, n) => [n, n] });

  for (const [title, run, expected, pulls] of [
    ['limit', (rows) => rows.limit(2).toArray(), [0, 1], 2],
    [
      'filter',
      (rows) =>
        rows
          .filter((n) => n % 2)
          .limit(2)
          .toArray(),
      [1, 3],
      4,
    ],
    [
      'a filter after the limit',
      (rows) =>
        rows
          .limit(3)
          .filter((n) => n > 9)
          .toArray(),
      [],
      3,
    ],
    ['skip', (rows) => rows.skip(3).first(), 3, 4],
    ['takeWhile', (rows) => rows.takeWhile((n) => n < 2).count(), 2, 3],
    ['dropWhile', (rows) => rows.dropWhile((n) => n < 2).first(), 2, 3],
    [
      'distinct',
      (rows) =>
        rows
          .map((n) => n >> 1)
          .distinct()
          .limit(2)
          .toArray(),
      [0, 1],
      3,
    ],
    [
      'flatMap',
      (rows) =>
        rows
          .flatMap((n) => [n, n])
          .limit(4)
          .toArray(),
      [0, 0, 1, 1],
      2,
    ],
    ['gather', (rows) => rows.gather(twice).limit(3).toArray(), [0, 0, 1], 2],
    ['chunk', (rows) => rows.chunk(2).first(), [0, 1], 2],
    ['sliding', (rows) => rows.sliding(2).limit(2).last(), [1, 2], 3],
    ['scan', (rows) => rows.scan((total, n) => total + n, 0).find((total) => total > 2), 3, 3],
    ['indexed', (rows) => rows.indexed().first(), [0, 0], 1],
    ['a sort after a limit', (rows) => rows.limit(3).reversed().first(), 2, 3],
    ['concat', (rows) => rows.concat([9]).limit(2).toArray(), [0, 1], 2],
    ['union', (rows) => rows.union([9]).first(), 0, 1],
    ['except', (rows) => rows.except([0, 1]).first(), 2, 3],
    ['zip, which pulls the left first', (rows) => rows.zip(['a']).toArray(), [[0, 'a']], 2],
    ['the left of a join', (rows) => rows.semiJoin([2], { on: [same, same] }).first(), 2, 3],
    ['some', (rows) => rows.some((n) => n === 1), true, 2],
    ['every', (rows) => rows.every((n) => n < 1), false, 2],
    ['none', (rows) => rows.none((n) => n === 0), false, 1],
  ]) {
    always(title, async (set, mode) => {
      const source = endless(mode);
      assert.deepEqual(await run(set(from(source))), expected);
      assert.deepEqual(usage(source), { pulls, closes: 1 });
    });
  }

  always('a loop that breaks', async (set, mode) => {
    const source = endless(mode);
    assert.deepEqual(await loopOver(set(from(source).map((n) => n + 1)), mode, 2), [1, 2]);
    assert.deepEqual(usage(source), { pulls: 2, closes: 1 });
  });
});

describe('what is not needed is not read', () => {
  for (const [title, build] of [
    ['limit(0)', (rows) => rows.limit(0)],
    ['limit(0) after a sort', (rows) => rows.sorted().limit(0)],
    ['limit(0) after a skip', (rows) => rows.skip(2).limit(0)],
    ['limit(0) after an aggregate', (rows) => rows.aggregate({ n: count() }).limit(0)],
    ['the right of a join under limit(0)', (rows) => of({}).crossJoin(rows, { as: 'n' }).limit(0)],
    ['the rest of a concat', (rows) => of(1).concat(rows).limit(1).skip(1)],
    ['the right of a zip with nothing', (rows) => of().zip(rows)],
  ]) {
    always(title, async (set, mode) => {
      const source = endless(mode);
      assert.deepEqual(await set(build(from(source))).toArray(), []);
      assert.equal(source.pulls, 0);
    });
  }

  always('an error in a row that is not needed', async (set, mode) => {
    assert.deepEqual(await set(from(breaking([1, 2], failure, mode)).limit(2)).toArray(), [1, 2]);
  });

  asItIs('an iterator reads nothing until it is asked, and a right side at its first pull', (set) => {
    const [left, right] = [counted([1, 2]), counted([1, 2])];
    const iterator = set(from(left).intersect(right))[Symbol.iterator]();
    assert.deepEqual([left.pulls, right.pulls], [0, 0]);
    assert.deepEqual([iterator.next().value, left.pulls, right.pulls], [1, 1, 3]);
  });

  asItIs('two iterators of one query do not share state', (set) => {
    const query = set(of(1, 1, 2).distinct().indexed());
    const [one, other] = [query[Symbol.iterator](), query[Symbol.iterator]()];
    assert.deepEqual(
      [one, other, other, one].map((iterator) => iterator.next().value),
      [
        [0, 1],
        [0, 1],
        [1, 2],
        [1, 2],
      ],
    );
  });
});

describe('closing', () => {
  always('a source that ended is not closed', async (set, mode) => {
    const source = counted([1, 2], mode);
    await set(from(source).limit(3)).toArray();
    assert.deepEqual(usage(source), { pulls: 3, closes: 0 });
  });

  always('nor is one that threw, but the other input is', async (set, mode) => {
    const [left, right] = [endless(mode), breaking([1], failure, mode)];
    await assert.rejects(async () => set(from(left).zip(right)).toArray(), isFailure);
    assert.deepEqual([left.closes, right.closes], [1, 0]);
  });

  always('stopping reaches inside flatMap', async (set, mode) => {
    const [outer, inner] = [endless(mode), endless()];
    assert.deepEqual(
      await set(
        from(outer)
          .flatMap(() => inner)
          .limit(2),
      ).toArray(),
      [0, 1],
    );
    assert.deepEqual(
      [usage(outer), usage(inner)],
      [
        { pulls: 1, closes: 1 },
        { pulls: 2, closes: 1 },
      ],
    );
  });

  always('stopping reaches inside gather', async (set) => {
    const inner = endless();
    assert.equal(await set(of(1).gather(gatherer({ step: () => inner }))).first(), 0);
    assert.deepEqual(usage(inner), { pulls: 1, closes: 1 });
  });

  always("a callback's error passes unchanged, and closes all that is open", async (set, mode) => {
    const [outer, inner, right] = [endless(mode), endless(), endless(mode)];
    const query = set(
      from(outer)
        .flatMap(() => inner)
        .zip(right)
        .map(fail),
    );
    await assert.rejects(async () => query.toArray(), isFailure);
    assert.deepEqual([outer.closes, inner.closes, right.closes], [1, 1, 1]);
    await assert.rejects(() => loopOver(query, mode), isFailure);
    assert.deepEqual([outer.closes, inner.closes, right.closes], [2, 2, 2]);
  });

  always('closes in the same order, interpreted and compiled', async (set, mode) => {
    const closed = [];
    function* named(name) {
      try {
        yield* [1, 2];
      } finally {
        closed.push(name);
      }
    }
    for (const compile of [false, true]) {
      const zipped = () => set(from(named('left')).zip(named('right'))).options({ compile });
      await loopOver(zipped(), mode, 1);
      await assert.rejects(async () => zipped().map(fail).toArray(), isFailure);
    }
    assert.deepEqual(closed.slice(4), closed.slice(0, 4));
  });

  const badlyClosing = () => ({ [Symbol.iterator]: () => ({ next: () => ({ done: false, value: 1 }), return: fail }) });

  always('an error from closing is reported, and the others are still closed', async (set, mode) => {
    const [left, right] = [endless(mode), endless(mode)];
    await assert.rejects(async () => set(from(left).zip(badlyClosing()).zip(right)).first(), isFailure);
    assert.deepEqual([left.closes, right.closes], [1, 1]);
  });

  always('an error from closing does not hide an earlier one', async (set) => {
    await assert.rejects(async () => set(from(badlyClosing()).map((n) => n.absent.field)).toArray(), TypeError);
  });

  always('an iterator need not have a return method', async (set) => {
    assert.equal(await set(from({ [Symbol.iterator]: () => ({ next: () => ({ value: 4 }) }) })).first(), 4);
  });
});
