import { type AsyncQuery, bind, count, from, imported, range } from 'quern';
import { expectType } from 'tsd';

declare const sales: { shop: string; total: number | null }[];

// A query on threads is async, and keeps its row type on both sides of local().
expectType<AsyncQuery<number>>(range(0, 10).parallel());
expectType<AsyncQuery<number>>(range(0, 10).parallel({ workers: undefined }).local());
expectType<Promise<number>>(range(0, 10).parallel({ workers: 2 }).map(Math.sqrt).sum());
expectType<Promise<{ shop: string; rows: number }[]>>(
  from(sales).parallel().groupBy('shop').aggregate({ rows: count() }).toArray(),
);

// The callbacks that can travel are inferred like any other.
expectType<AsyncQuery<string>>(
  from(sales)
    .parallel()
    .map(bind({ prefix: '#' }, (sale, { prefix }) => prefix + sale.shop)),
);
expectType<AsyncQuery<boolean>>(range(0, 10).parallel().map(imported<(n: number) => boolean>('file:///a.js', 'f')));

const ofText = imported<(text: string) => number>('file:///a.js', 'f');
// @ts-expect-error: the imported function takes another kind of row.
range(0, 10).parallel().map(ofText);
// @ts-expect-error: the number of workers is a number.
range(0, 10).parallel({ workers: '2' });
// @ts-expect-error: there is no such option.
range(0, 10).parallel({ threads: 2 });
