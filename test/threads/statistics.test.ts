import * as q from 'quern';
import { table } from 'quern/table';
import { expect, it } from 'vitest';
import { TWO } from './support.js';

const rows = Array.from({ length: 4000 }, (_, id) => ({
  id,
  shop: (id * 7) % 13,
  total: id % 11 === 0 ? undefined : (id * 31) % 97,
}));
const rounded = (collector) => q.andThen(collector, (value) => value.toFixed(8));

const QUERIES = {
  collectors: (sales) =>
    sales.groupBy('shop').aggregate({
      spread: rounded(q.variance('total')),
      r: rounded(q.correlation('id', 'total')),
      middle: q.median('total'),
      usual: q.mode('total'),
      best: q.top(5, q.desc('total')),
      most: q.top(300, 'total'),
    }),
  sample: (sales) =>
    sales
      .filter((sale) => sale.total > 9)
      .sample(25, { seed: 7 })
      .where('shop', '>', 2),
  windows: (sales) =>
    sales.window(
      { partitionBy: ['shop'], rows: [7, -1] },
      { last: q.fillForward('total'), next: q.fillBackward('total'), tile: q.ntile(9), middle: q.median('total') },
    ),
};

it.each(Object.entries(QUERIES))('%s: threads and tables give what an array does', async (_name, build) => {
  const expected = build(q.from(rows).options({ optimize: false, compile: false })).toArray();
  expect(await build(q.from(rows).parallel(TWO)).toArray()).toEqual(expected);
  expect(await build(q.from(table(rows)).parallel(TWO)).toArray()).toEqual(expected);
  for (const compile of [false, true]) {
    expect(build(q.from(table(rows)).options({ compile })).toArray()).toEqual(expected);
  }
});
