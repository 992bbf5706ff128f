import { type Table, type TableOptions, table } from 'quern/table';
import { expectError, expectType } from 'tsd';

declare const orders: { id: number; created: Date }[];
declare const names: string[];
declare const options: TableOptions;
type Order = (typeof orders)[number];

expectType<Table<Order>>(table(orders, { indexes: ['id', 'created'] }));
expectType<Table<Order>>(table(orders, undefined, { indexes: names }));
expectType<Table<Order>>(table<Order>(orders, options));
expectType<Table<{ id: number }>>(table(orders, { id: 'number' }, { indexes: ['id'] }));

expectError(table(orders, undefined, { indexes: ['di'] }));
expectError(table(orders, { id: 'number' }, { indexes: ['created'] }));
