import type { Decimal } from 'decimal.js';
import {
  from,
  groupingBy,
  mapping,
  type NameOf,
  type OrderKey,
  type Path,
  type Query,
  type Selector,
  sum,
  toArray,
} from 'quern';
import { expectType } from 'tsd';

interface Order {
  customer: { name: string; credit: Decimal; address: { floor: number } };
}

// A loosely typed field leaves the paths into the other fields as they are.
declare const withRecord: (Order & { meta: Record<string, unknown>; counts: Record<string, number> })[];
// biome-ignore lint/suspicious/noExplicitAny: such a field is what is tested.
declare const withAny: (Order & { raw: any })[];
declare const withUnknown: (Order & { raw: unknown })[];

expectType<string[]>(from(withRecord).map(['customer', 'name']).toArray());
expectType<string[]>(from(withAny).map(['customer', 'name']).toArray());
expectType<string[]>(from(withUnknown).map(['customer', 'name']).toArray());
expectType<number[]>(from(withRecord).map(['customer', 'address', 'floor']).toArray());
expectType<number[]>(from(withAny).map(['customer', 'address', 'floor']).toArray());
expectType<number[]>(from(withUnknown).map(['customer', 'address', 'floor']).toArray());
expectType<Map<string, number[]>>(
  from(withRecord).collect(groupingBy(['customer', 'name'], mapping(['customer', 'address', 'floor'], toArray()))),
);
expectType<Decimal | 0>(from(withRecord).collect(sum(['customer', 'credit'])));
from(withRecord).where(['customer', 'name'], '=', 'Ada');
// @ts-expect-error
from(withRecord).where(['customer', 'name'], '=', 1);
// @ts-expect-error
from(withUnknown).map(['customer', 'nmae']);

// Any name leads into a record or an `any`.
declare const name: string;
expectType<number[]>(from(withRecord).map(['counts', name]).toArray());
expectType<unknown[]>(from(withRecord).map(['meta', 'source']).toArray());
from(withAny).orderBy(['raw', 'a', name]);

// A generic row has the paths of its constraint.
export function byCustomer<T extends Order>(orders: Query<T>): Query<T> {
  return orders.orderBy(['customer', 'name']);
}

// biome-ignore lint/suspicious/noExplicitAny: such a field is what is tested.
export function byFloor<T extends Order & { id: number; raw: any }>(orders: Query<T>): Query<T> {
  return orders.orderBy(['customer', 'address', 'floor'], ['raw', 'rank']);
}

export function firstName<T>(path: Path<T>): NameOf<T> {
  return path[0];
}

// What selects from a row also selects from any row that extends it.
declare const path: Path<Order>;
declare const selector: Selector<Order>;
declare const key: OrderKey<Order>;
from(withUnknown).orderBy(path, key).map(selector);

export function byKey<T extends Order>(orders: Query<T>): Query<T> {
  return orders.orderBy(path, selector, key);
}

declare const longerPath: Path<Order & { id: number }>;
// @ts-expect-error
from<Order>([]).orderBy(longerPath);
