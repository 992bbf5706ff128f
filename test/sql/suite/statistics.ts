import * as q from 'quern';
import { describe, expect, test } from 'vitest';
import { type Engine, expectSame, tablesIn } from './harness.js';

const byId = (table) => table.orderBy('id');
/** Near zero, rounding is all that is left of a correlation. */
const rounded = (collector) => q.andThen(collector, (r) => (r === undefined ? r : Math.round(r * 1e6)));

const MOMENTS = {
  variance: q.variance('age'),
  varianceWithNaN: q.variance('score'),
  r: rounded(q.correlation('id', 'age')),
  rWithNaN: rounded(q.correlation('age', 'score')),
  rOfConstant: q.correlation('id', (r) => r.id * 0 + 0.1),
  rOfSome: q.filtering((r) => r.active, rounded(q.correlation('id', 'age'))),
};

const MODES = {
  name: q.mode('name'),
  age: q.mode('age'),
  score: q.mode('score'),
  active: q.mode('active'),
  seen: q.mode('seen'),
  big: q.mode('big'),
  pair: q.mode((r) => ({ age: r.age, adult: r.age > 17 })),
  ofSome: q.filtering((r) => r.age > 40, q.mode('name')),
};

const TOPS = {
  oldest: q.top(3, q.desc('age')),
  none: q.top(0, 'age'),
  all: q.mapping('score', q.top(Infinity, q.asc())),
  ofSome: q.filtering((r) => r.active, q.top(2, 'name', q.desc('score'))),
  ids: q.andThen(q.top(2, 'seen'), (rows) => rows.map((r) => r.id)),
};

const FILLS = {
  age: q.fillForward('age'),
  nextAge: q.fillBackward('age'),
  score: q.fillForward('score'),
  seen: q.fillBackward('seen'),
  active: q.fillForward('active'),
  name: q.fillBackward('name'),
  adult: q.fillForward((r) => (r.age > 17 ? { id: r.id } : null)),
  third: q.ntile(3),
  own: q.ntile(2 ** 40),
};

const OVER_FRAMES = {
  rows: q.count(),
  total: q.sum('age'),
  big: q.sumBigInt('big'),
  mean: q.average('id'),
  best: q.max('score'),
  firstName: q.min('name'),
  spread: q.variance('age'),
};
const ENDS = { firstId: q.first('id'), lastRow: q.last() };
const WITHOUT_OWN_ROW = [
  [3, -1],
  [-1, 3],
  [2, -2],
  [Infinity, -1],
  [-2, Infinity],
];

const CASES = {
  'modes of groups': (t) => byId(t.people).groupBy('team').aggregate(MODES),
  'modes of no rows': (t) => t.people.where('id', '<', 0).aggregate(MODES),
  'modes of partitions': (t) => byId(t.people).window({ partitionBy: ['team'], orderBy: ['name'] }, MODES),
  'the top of groups': (t) => byId(t.people).groupBy('team').aggregate(TOPS),
  'the top of no rows': (t) => t.people.where('id', '<', 0).aggregate(TOPS),
  'fills and buckets': (t) => byId(t.people).window({ partitionBy: ['team'], orderBy: [q.desc('name')] }, FILLS),
  'a filter after a fill': (t) =>
    byId(t.people)
      .window({}, { age: q.fillForward('age') })
      .where('age', '>', 17),
  'fills of no rows': (t) => t.nothing.window({}, { x: q.fillBackward('x'), half: q.ntile(2) }),
  ...Object.fromEntries(
    WITHOUT_OWN_ROW.flatMap((frame) => [
      [
        `rows: [${frame}]`,
        (t) => byId(t.people).window({ partitionBy: ['team'], rows: frame }, { ...OVER_FRAMES, ...ENDS }),
      ],
      [`range: [${frame}]`, (t) => byId(t.people).window({ orderBy: [q.desc('score')], range: frame }, OVER_FRAMES)],
    ]),
  ),
  'a seeded sample': (t) => byId(t.pairs).sample(20, { seed: 42 }),
  'a seeded sample between other steps': (t) =>
    t.pairs
      .orderBy(q.desc('id'))
      .skip(5)
      .sample(40, { seed: -(2 ** 40) })
      .where('a', '>', 0)
      .sample(5, { seed: 0 }),
  'a sample of more than there is': (t) => byId(t.people).sample(Infinity, { seed: 1 }).sample(99),
  'a sample of none': (t) => byId(t.people).sample(0, { seed: 1 }),
  'variance and correlation of groups': (t) => byId(t.people).groupBy('team').aggregate(MOMENTS),
  'variance and correlation of one row': (t) => byId(t.people).groupBy('id').aggregate(MOMENTS),
  'variance and correlation of no rows': (t) => t.people.where('id', '<', 0).aggregate(MOMENTS),
  'variance and correlation over frames': (t) => byId(t.people).window({ rows: [4, 1] }, MOMENTS),
  'a median skips NaN': (t) =>
    byId(t.people)
      .groupBy('team')
      .aggregate({ middle: q.median('score'), high: q.quantile(1, 'score') }),
  'a median of NaN alone': (t) =>
    byId(t.people)
      .groupBy('score')
      .aggregate({ middle: q.median('score') }),
};

export function statisticsTests(engine: Engine): void {
  describe('statistics', () => {
    for (const [name, build] of Object.entries(CASES)) test(name, () => expectSame(engine, build));

    test('a sample without a seed is in order, and new in each run', async () => {
      const ids = byId(tablesIn(engine).pairs).sample(20).map('id');
      const [first, second] = [await ids.toArray(), await ids.toArray()];
      expect(first).toEqual([...new Set(first)].sort((a, b) => a - b));
      expect(first).toHaveLength(20);
      expect(second).not.toEqual(first);
      expect(await ids.except(ids).count()).toBeGreaterThan(0);
    });

    test.each([
      ['mode() over a frame', (t) => t.people.window({ rows: [1, 0] }, { usual: q.mode('age') })],
      ['top() in a window', (t) => t.people.window({}, { best: q.top(1, 'age') })],
    ])('%s is refused by name', async (name, build) => {
      await expect(async () => build(tablesIn(engine)).toArray()).rejects.toThrow(name);
    });
  });
}
