import type { Temporal } from '@js-temporal/polyfill';
import type Big from 'big.js';
import type { BigNumber } from 'bignumber.js';
import type { ObjectId } from 'bson';
import type { Dayjs } from 'dayjs';
import type { Decimal } from 'decimal.js';
import type { DateTime } from 'luxon';
import {
  average,
  type Condition,
  decimal,
  defineValue,
  desc,
  from,
  mapping,
  max,
  median,
  parseCondition,
  parseOrder,
  type Query,
  sum,
} from 'quern';
import { expectType } from 'tsd';

interface Invoice {
  id: ObjectId;
  owner: string;
  units: number;
  price: Decimal;
  fee?: Big;
  tax: BigNumber | number;
  due: Temporal.PlainDate;
  sent: Temporal.Instant;
  paid: DateTime;
  seen: Dayjs;
  created: Date;
  address: { city: string };
}
declare const invoice: Invoice;
const invoices = from([invoice]);

// Operands
expectType<Query<Invoice>>(invoices.where('price', '>', invoice.price).where('price', '<', 10).where('price', '>', 1n));
expectType<Query<Invoice>>(invoices.where('price', 'between', [1, invoice.price]).where('price', 'in', [1, 2]));
expectType<Query<Invoice>>(
  invoices.where('id', '=', invoice.id).where('id', '!=', 'a1').where('due', '<', invoice.due),
);
expectType<Query<Invoice>>(invoices.where('paid', '>', new Date()).where('seen', '=', invoice.sent));
expectType<Big[]>(invoices.where('fee', '>', 0).map('fee').toArray());
const overdue: Condition<Invoice> = {
  and: [
    ['due', '<', invoice.due],
    ['price', '>=', 100],
  ],
};
invoices.where(overdue);
// @ts-expect-error A day is no moment.
invoices.where('due', '<', new Date());
// @ts-expect-error
invoices.where('due', '=', '2024-01-01');
// @ts-expect-error
invoices.where('price', '>', '10');
// @ts-expect-error
invoices.where('price', '=', 10n);
// @ts-expect-error
invoices.where('address', '>', invoice.address);

// Join keys
invoices.semiJoin(invoices, { on: { id: 'owner', price: 'units', created: 'paid', due: 'due' } });
// @ts-expect-error
invoices.semiJoin(invoices, { on: { due: 'created' } });

// Order
expectType<Query<Invoice>>(invoices.orderBy('id', desc('price'), 'fee', 'due', 'sent', 'paid', 'seen'));
expectType<Temporal.PlainDate | undefined>(invoices.max('due'));
// @ts-expect-error
invoices.orderBy('address');

// Sums
expectType<Decimal | 0>(invoices.sum('price'));
expectType<Decimal | 0>(invoices.sum((row) => row.price.times(row.units)));
expectType<Decimal | 0>(invoices.map('price').sum());
expectType<BigNumber | number>(invoices.sum('tax'));
expectType<number>(invoices.sum('units'));
expectType<Big | undefined>(invoices.average('fee'));
expectType<Decimal | undefined>(invoices.map('price').average());
expectType<Decimal | 0>(invoices.collect(sum('price')));
expectType<Decimal | number>(invoices.collect(mapping('price', sum())));
expectType<{ owner: string; total: Decimal; fees: Big | 0; mean: Decimal; meanFee: Big | undefined; top: Decimal }[]>(
  invoices
    .groupBy('owner')
    .aggregate({
      total: sum((row) => row.price.times(row.units)),
      fees: sum('fee'),
      mean: average('price'),
      meanFee: average('fee'),
      top: max('price'),
    })
    .toArray(),
);
expectType<Decimal[]>(
  invoices
    .window({ rows: [1, 0] }, { recent: sum('price') })
    .map('recent')
    .toArray(),
);
// @ts-expect-error
invoices.sum('due');
// @ts-expect-error
invoices.collect(median('price'));

export function totalOf<Count extends number>(counts: Query<Count>): number {
  let total = counts.collect(sum());
  total += counts.sum();
  return total;
}

// A class with a method or a private member may have been defined.
class Sku {
  declare private readonly brand: never;
  private constructor(readonly code: string) {}
}
defineValue(Sku, { key: (sku) => sku.code });
declare const sku: Sku;
expectType<Query<{ sku: Sku }>>(from([{ sku }]).where('sku', '>', sku).orderBy('sku'));
// @ts-expect-error
defineValue(Sku, { key: (_sku) => {} });
// @ts-expect-error
defineValue(Sku, { key: (other: Date) => other });

// An instance keeps its getters and methods.
declare class Account {
  private cents;
  get balance(): number;
  deposit(amount: number): void;
}
expectType<{ balance: number; deposit: (amount: number) => void; rich: boolean }[]>(
  from([new Account()])
    .extend({ rich: (account) => account.balance > 10 })
    .toArray(),
);

// Columns for untrusted input fit the value objects that their values are compared with.
declare const listed: Query<Invoice>;
declare const DecimalClass: typeof Decimal;
const columns = {
  id: 'string',
  price: 'number',
  tax: decimal(DecimalClass),
  sent: 'date',
  paid: 'date',
  seen: 'date',
} as const;
expectType<Query<Invoice>>(listed.where(parseCondition('', columns)).orderBy(...parseOrder('', columns)));
// @ts-expect-error
listed.where(parseCondition('', { due: 'date' }));
// @ts-expect-error
listed.orderBy(...parseOrder('', { seen: 'number' }));
