import { Decimal } from 'decimal.js';
import {
  type Condition,
  decimal,
  from,
  json,
  of,
  oneOf,
  optional,
  parseCondition,
  parseOrder,
  type RowOfColumns,
} from 'quern';
import { expectType } from 'tsd';
import { z } from 'zod';
import { row } from './fixtures.js';

interface Order {
  id: number;
  status: 'new' | 'paid' | 'void';
  note?: string;
  tags: readonly string[];
  at: Date;
  customer?: { name: string };
}
const orders = from([] as Order[]);
declare const text: string | null;
declare const isOn: boolean;

expectType<Order>(row(orders.search(text, 'note', 'id', 'tags', ['customer', 'name'], (order) => order.status)));
expectType<string>(row(of<string>('a').search(text)));
// @ts-expect-error
orders.search(text, 'at');
// @ts-expect-error
orders.search(text);

expectType<{ rows: Order[]; total: number }>(orders.page({ offset: 20, limit: 10 }));
expectType<Promise<{ rows: Order[]; total: number }>>(orders.toAsync().page({ limit: 10 }));
// @ts-expect-error
orders.page({ offset: 20 });

const condition: Condition<Order> = { and: [isOn && ['id', '>', 1], text === null ? null : ['note', '=', text]] };
expectType<Order>(row(orders.where(condition)));
// @ts-expect-error
orders.where({ or: [true] });

const columns = { status: oneOf('new', 'paid'), tags: 'string[]', customer: { name: 'string' } } as const;
expectType<Order>(row(orders.where(parseCondition(text, columns)).orderBy(...parseOrder(text, columns))));
// @ts-expect-error
orders.where(parseCondition(text, { status: oneOf(1, 2) }));
// @ts-expect-error
orders.where(parseCondition(text, { customer: { name: 'number' } }));
// @ts-expect-error
orders.orderBy(...parseOrder(text, { id: 'string' }));

const declared = { size: optional(oneOf('S', 'M')), level: oneOf(1, 2), scores: 'number[]?' } as const;
declare const declaredRow: RowOfColumns<typeof declared>;
expectType<{ size: 'S' | 'M' | undefined; level: 1 | 2; scores: number[] | undefined }>(declaredRow);

const stored = {
  price: optional(decimal(Decimal)),
  meta: json<{ n: number }>(),
  at: json(z.coerce.date()),
  raw: json(),
};
declare const storedRow: RowOfColumns<typeof stored>;
expectType<{ price: Decimal | undefined; meta: { n: number }; at: Date; raw: unknown }>(storedRow);
