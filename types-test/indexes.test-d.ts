import { type Table, type TableOptions, table } from 'quern/table';
import { expectType } from 'tsd';

declare const orders: { id: number; created: Date }[];
declare const names: string[];
declare const options: TableOptions;
type Order = (typeof orders)[number];

expectType<Table<Order>>(table(orders, { indexes: ['id', 'created'] }));
expectType<Table<Order>>(table(orders, undefined, { indexes: names }));
expectType<Table<Order>>(table<Order>(orders, options));
expectType<Table<{ id: number }>>(table(orders, { id: 'number' }, { indexes: ['id'] }));

// @ts-expect-error
table(orders, undefined, { indexes: ['di'] });
// @ts-expect-error
table(orders, { id: 'number' }, { indexes: ['created'] });
