import {
  average,
  count,
  denseRank,
  desc,
  first,
  from,
  lag,
  lead,
  mapping,
  max,
  maxBy,
  median,
  min,
  rank,
  rowNumber,
  stdDev,
  sum,
  toArray,
} from 'quern';
import { expectType } from 'tsd';
import { events, row, type Sale, sales, users } from './fixtures.js';

expectType<{ region: string; userId: number; orders: number; revenue: number; net: number }>(
  row(
    sales
      .groupBy('region', 'userId')
      .aggregate({ orders: count(), revenue: sum('amount'), net: sum((sale) => sale.amount * 0.8) }),
  ),
);
expectType<{ year: number; city: string | undefined; who: string; names: string[] }>(
  row(
    users
      .groupBy({ year: (user) => user.born.getUTCFullYear(), city: ['address', 'city'], who: 'name' })
      .aggregate({ names: mapping((user) => user.name, toArray()) }),
  ),
);
expectType<{ kind: 'payment' | 'refund' | 'login'; total: number }>(
  row(events.groupBy('kind').aggregate({ total: sum('amount') })),
);

expectType<{ name: string; year: number; city: string | undefined; n: number }>(
  row(
    users
      .groupBy('name', { year: (user) => user.born.getUTCFullYear(), city: ['address', 'city'] })
      .aggregate({ n: count() }),
  ),
);
expectType<{ big: boolean; region: string; who: number; n: number }>(
  row(sales.groupBy({ big: (sale) => sale.amount > 9 }, 'region', { who: 'userId' }).aggregate({ n: count() })),
);
// @ts-expect-error
sales.groupBy('regoin', { who: 'userId' });
// @ts-expect-error
sales.groupBy('region', { who: 'usreId' });
// @ts-expect-error
sales.groupBy('region', { who: async (sale) => sale.userId });
// @ts-expect-error
sales.groupBy('region', { who: 'userId' }).aggregate({ who: count() });

// A group is never empty, but its values may all be missing.
expectType<{ region: string; top: number; mean: number; best: Sale; id: number }>(
  row(
    sales
      .groupBy('region')
      .aggregate({ top: max('amount'), mean: average((sale) => sale.amount), best: maxBy('amount'), id: first('id') }),
  ),
);
expectType<{ region: string; least: number | undefined; middle: number | undefined; spread: number | undefined }>(
  row(
    sales.groupBy('region').aggregate({ least: min('discount'), middle: median('discount'), spread: stdDev('amount') }),
  ),
);
expectType<{ orders: number; top: number | undefined }>(row(sales.aggregate({ orders: count(), top: max('amount') })));

declare const chosen: 'region' | 'userId';
expectType<{ region?: string; userId?: number; n: number }>(row(sales.groupBy(chosen).aggregate({ n: count() })));

const amounts = sales.select('region', 'amount');
expectType<{ region: string; amount: number; a: number; b: number; c: number }>(
  row(
    amounts.window(
      { partitionBy: ['region'], orderBy: [desc('amount')] },
      { a: rowNumber(), b: rank(), c: denseRank() },
    ),
  ),
);
expectType<{ region: string; amount: number; before: number | undefined; after: string | undefined; mean: number }>(
  row(
    amounts.window(
      { partitionBy: [(sale) => sale.region], orderBy: [desc((sale) => sale.amount)], rows: [6, 0] },
      { before: lag('amount'), after: lead((sale) => sale.region, 2), mean: average('amount') },
    ),
  ),
);
expectType<string[]>(row(amounts.window({}, { all: mapping((sale) => sale.region, toArray()) })).all);

// @ts-expect-error
sales.groupBy('regoin');
// @ts-expect-error
sales.groupBy('region').aggregate({ region: count() });
// @ts-expect-error
sales.groupBy('region').aggregate({ total: sum('amont') });
// @ts-expect-error
sales.groupBy('region').aggregate({ total: sum('region') });
// @ts-expect-error
sales.groupBy('region').aggregate({ top: max('amont') });
// @ts-expect-error
sales.aggregate({ orders: count });
// @ts-expect-error A rank needs a window.
sales.aggregate({ place: rank() });
// @ts-expect-error
sales.window({ orderBy: ['id'] }, { before: lag('amont') });
// @ts-expect-error
sales.window({ orderBy: ['id'], rows: [1, 0], range: [1, 0] }, { n: count() });

const lone = from([{ k: 1, v: 'x' }]).groupBy('k');
expectType<{ k: number }[]>(lone.aggregate({}).toArray());
expectType<{ k: number | undefined; level: number }[]>(lone.rollup({}).toArray());
