import dayjs from 'dayjs';
import { type AsyncQuery, count, from, max, type Query, sum, toArray } from 'quern';
import { expectType } from 'tsd';
import { cells, inferred, row } from './fixtures.js';

interface Sale {
  region: string;
  quarter: 'Q1' | 'Q2' | 'Q3';
  year: number | null;
  amount: number;
  time: Date;
}
declare const sales: Query<Sale>;
const byRegion = sales.groupBy('region');

expectType<{ region: string; Q1: number; Q2: number }>(row(byRegion.pivot('quarter', ['Q1', 'Q2'], sum('amount'))));
expectType<{ region: string; 2024: number | undefined; null: number | undefined }>(
  row(byRegion.pivot('year', [2024, null], max('amount'))),
);
expectType<{ region: string; true: Sale[]; false: Sale[] }>(
  row(byRegion.pivot((sale) => sale.amount > 9, [true, false], toArray())),
);
declare const quarters: ('Q1' | 'Q2')[];
expectType<{ region: string; Q1?: number; Q2?: number }>(row(byRegion.pivot('quarter', quarters, count())));
declare const regions: string[];
const dynamic = row(sales.groupBy('time').pivot('region', regions, count()));
expectType<Date>(dynamic.time);
dynamic.north satisfies number | undefined;
declare const months: Date[];
expectType<string>(row(byRegion.pivot('time', months, count())).region);
const found = sales.map((sale) => (sale.amount > 9 ? sale.quarter : undefined));
expectType<{ region: string; Q1?: number; Q2?: number; Q3?: number; null?: number }>(
  row(byRegion.pivot((sale) => (sale.amount > 9 ? sale.quarter : undefined), found.toArray(), count())),
);
expectType<string>(row(byRegion.pivot('time', [dayjs()], count())).region);
expectType<number>(row(cells.groupBy('who').pivot('what', ['a'], count())).a);
// @ts-expect-error
byRegion.pivot('quarter', ['Q5'], count());
// @ts-expect-error
byRegion.pivot('year', ['2024'], count());
// @ts-expect-error
byRegion.pivot('year', regions, count());
// @ts-expect-error
byRegion.pivot('quartr', ['Q1'], count());
// @ts-expect-error
byRegion.pivot('quarter', ['Q1'], sum('region'));
// @ts-expect-error
byRegion.pivot('region', ['region'], count());

expectType<{ region: string | undefined; year: number | null | undefined; level: number; top: number | undefined }>(
  row(sales.groupBy('region', 'year').rollup({ top: max('amount') })),
);
// @ts-expect-error
byRegion.rollup({ level: count() });
// @ts-expect-error
byRegion.rollup({ region: count() });
// @ts-expect-error
sales.groupBy({ level: 'year' }).rollup({ n: count() });

const wide = from([{ id: 1, a: 1, b: 'x' as string | null }]);
expectType<{ id: number; key: 'a' | 'b'; value: number | string | null }>(
  row(wide.unpivot(['a', 'b'], { name: 'key', value: 'value' })),
);
expectType<{ id: number; b: string | null; key: 'a'; a: number }>(
  row(wide.unpivot(['a'], { name: 'key', value: 'a' })),
);
// @ts-expect-error
wide.unpivot(['c'], { name: 'key', value: 'value' });
// @ts-expect-error
wide.unpivot(['a'], { name: 'id', value: 'value' });

const trades = from([{ symbol: 'A', time: new Date(), size: 1 }]);
interface Quote {
  symbol: string;
  time: Date;
  bid: number;
  size: string;
}
declare const quotes: Quote[];
type Trade = { symbol: string; time: Date; size: number };

expectType<{ symbol: string; time: Date; size: number; bid: number }>(
  row(trades.join(quotes, { on: 'symbol', select: ['bid'] })),
);
expectType<number | undefined>(row(trades.leftJoin(quotes, { on: { symbol: 'symbol' }, select: ['bid'] })).bid);
expectType<Query<Trade>>(inferred(trades.semiJoin(quotes, { on: 'symbol' })));
expectType<number>(row(cells.join(quotes, { on: 'symbol', select: ['bid'] })).bid);
// @ts-expect-error The left side has no such field.
trades.join(quotes, { on: 'bid', as: 'quote' });
// @ts-expect-error A number never equals a string.
trades.join(quotes, { on: 'size', as: 'quote' });
// @ts-expect-error
trades.join(quotes, { on: 'symbol', select: ['time'] });
// @ts-expect-error
trades.join(quotes, { on: 'symbol', select: ['ask'] });
// @ts-expect-error
trades.join(quotes, { on: 'symbol', select: ['bid'], as: 'quote' });
// @ts-expect-error
trades.fullJoin(quotes, { on: 'symbol', select: ['bid'] });

expectType<{ symbol: string; time: Date; size: number; quote: Quote | undefined }>(
  row(trades.asOfJoin(quotes, { on: 'symbol', at: { time: 'time' }, direction: 'nearest', tolerance: 5, as: 'quote' })),
);
expectType<AsyncQuery<{ symbol: string; time: Date; size: number; bid: number | undefined }>>(
  inferred(trades.asOfJoin(from(quotes).toAsync(), { at: [(trade) => trade.size, 'bid'], select: ['bid'] })),
);
// @ts-expect-error
trades.asOfJoin(quotes, { on: 'symbol', as: 'quote' });
// @ts-expect-error
trades.asOfJoin(quotes, { at: { time: 'bid' }, as: 'quote' });
// @ts-expect-error
trades.asOfJoin(quotes, { at: ['time', (quote) => quote.bid], as: 'quote' });
// @ts-expect-error
trades.asOfJoin(quotes, { at: 'time', direction: 'back', as: 'quote' });
