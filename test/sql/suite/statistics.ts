import * as q from 'quern';
import { describe, test } from 'vitest';
import { type Engine, expectSame } from './harness.js';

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

const CASES = {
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
  });
}
