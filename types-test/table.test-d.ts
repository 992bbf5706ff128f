import type { Table as FlechetteTable } from '@uwdata/flechette';
import type { Table as ApacheTable } from 'apache-arrow';
import type { Decimal } from 'decimal.js';
import { type AsyncQuery, decimal, from, json, type Mode, oneOf, optional, type Query, type Result } from 'quern';
import { fromArrow, type Table, table, toArrow } from 'quern/table';
import { expectType } from 'tsd';

interface Sale {
  item: string;
  amount: number | null;
}
declare const sales: Sale[];
declare const later: AsyncQuery<Sale>;
declare const Money: typeof Decimal;

expectType<Table<Sale>>(table(sales));
expectType<Table<Sale>>(table(from(sales), undefined, { shared: true }));
expectType<Table<Sale>>(table(sales, { shared: true }));
expectType<Sale[]>(from(table(sales)).toArray());
expectType<Sale[]>([...table(sales)]);
expectType<number>(table(sales).length);

const columns = {
  id: 'bigint',
  tags: 'string[]?',
  size: optional(oneOf('S', 'M')),
  price: decimal(Money),
  meta: json<{ source: string }>(),
} as const;
type Declared = {
  id: bigint;
  tags: string[] | undefined;
  size: 'S' | 'M' | undefined;
  price: Decimal;
  meta: { source: string };
};
expectType<Table<Declared>>(table(sales, columns, { shared: true }));
expectType<Table<{ shared: boolean }>>(table(sales, { shared: 'boolean' }));

// @ts-expect-error Rows have fields.
table([1, 2]);
// @ts-expect-error Async rows must be collected first.
table(later);
// @ts-expect-error There is no such type.
table(sales, { item: 'text' });
// @ts-expect-error There is no such option.
table(sales, undefined, { share: true });
// @ts-expect-error It never changes.
table(sales).length = 0;
// @ts-expect-error Only declared fields are kept.
from(table(sales, { item: 'string' })).sum('amount');

declare const input: Uint8Array | ArrayBuffer | SharedArrayBuffer | ApacheTable | FlechetteTable;
expectType<Table<Record<string, unknown>>>(fromArrow(input));
expectType<Table<Sale>>(fromArrow<Sale>(input, { shared: true }));
expectType<Table<Declared>>(fromArrow(input, columns));
// @ts-expect-error It takes no path.
fromArrow('sales.arrow');

expectType<Uint8Array<ArrayBuffer>>(toArrow(from(sales)));
expectType<Uint8Array<ArrayBuffer>>(toArrow(table(sales), columns));
expectType<Promise<Uint8Array<ArrayBuffer>>>(toArrow(later));
export const inEitherMode = <M extends Mode>(query: Query<Sale, M>): Result<M, Uint8Array<ArrayBuffer>> =>
  toArrow(query);
// @ts-expect-error Rows have fields.
toArrow(from([1]));
