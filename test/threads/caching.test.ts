import { count, from, range } from 'quern';
import { expect, it } from 'vitest';
import { PATIENT, TWO } from './support.js';

it('opens a cached source once for all the stages that read it', PATIENT, async () => {
  let opened = 0;
  const rows = from(() => {
    opened++;
    return range(0, 500)
      .map((id) => ({ id }))
      .toArray()
      .values();
  }).cache();
  const halves = rows.parallel(TWO).semiJoin(rows, { on: [(r) => r.id * 2, (r) => r.id] });
  expect(await halves.count()).toBe(250);
  expect(opened).toBe(1);
});

it('gives every use what the workers computed once', PATIENT, async () => {
  const squares = range(0, 100)
    .parallel(TWO)
    .map((n) => ({ square: n * n }))
    .cache();
  const pairs = await squares.zip(squares).toArray();
  expect(pairs.map(([a, b]) => a === b && a.square)).toEqual(
    range(0, 100)
      .map((n) => n * n)
      .toArray(),
  );
});

it('shares an aggregate that workers compute', PATIENT, async () => {
  const sizes = range(0, 100)
    .parallel(TWO)
    .groupBy({ rest: (n) => n % 3 })
    .aggregate({ size: count() })
    .local();
  expect(await sizes.concat(sizes).map('size').toArray()).toEqual([34, 33, 33, 34, 33, 33]);
});
