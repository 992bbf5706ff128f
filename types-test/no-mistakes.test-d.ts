// What resembles a mistake, or cannot be judged, still compiles. test/project/type-errors.test.ts has the mistakes.
import {
  asc,
  bind,
  type Condition,
  count,
  desc,
  from,
  impure,
  type Mode,
  max,
  minBy,
  type NameOf,
  type OrderKey,
  pure,
  type Query,
  type Selector,
  type WindowOptions,
} from 'quern';
import { expectType } from 'tsd';
import { type Event, events, inferred, row, type Sale, sales, type User, users } from './fixtures.js';

// A table's sort is chosen at run time, may name an optional field, and may be empty.
declare const sort: { id: keyof User; desc: boolean }[];
declare const someName: keyof User;
expectType<User>(row(users.orderBy(...sort.map((key) => (key.desc ? desc(key.id) : asc(key.id))))));
expectType<User>(row(users.orderBy(someName, desc(someName)).orderBy()));
const byEmail = desc('email');
expectType<User>(row(users.orderBy(byEmail)));
expectType<Event>(row(events.orderBy('amount', desc('reason'))));

// Values that have an order, or may have one.
declare class Decimal {
  digits: number[];
  plus(other: Decimal): Decimal;
}
declare class Money {
  private cents: number;
  currency: string;
}
declare const lines: Query<{ price: Decimal; paid: Money; code: string & { brand: 'code' }; desc: unknown }>;
lines.orderBy('desc', 'price', desc('paid'), 'code', (line) => [line.price, line.code]);
users.orderBy('tags', ['address', 'city'], desc(['address', 'geo', 'lat']));
from([{ only: { n: 1 } }]).orderBy(desc((item) => item.only.n));

// A promise that may be absent is a fair test, and a comparator may ignore its rows.
declare const jobs: Query<{ pending?: Promise<void> }>;
jobs.filter((job) => job.pending);
users.sorted(() => 0).sorted((...pair) => pair[0].age - pair[1].age);

// Untyped values prove nothing.
const untyped = JSON.parse('');
expectType<User>(
  row(
    users
      .filter(() => untyped)
      .where(untyped)
      .sorted(untyped)
      .orderBy(untyped, () => untyped)
      .distinct(untyped),
  ),
);
expectType<number>(inferred(users.sum(untyped)));

// Marked callbacks still get their row.
users
  .orderBy(
    bind({ by: 2 }, (user, { by }) => user.age * by),
    desc(pure((user) => user.age)),
  )
  .distinct(pure((user) => user.age))
  .some(impure((user) => user.age > 1));
expectType<{ age: number; n: number }>(row(users.groupBy({ age: pure((user) => user.age) }).aggregate({ n: count() })));

// Type arguments that are given leave the others to their defaults.
expectType<number | undefined>(inferred(users.orderBy(desc<User>('age')).min<'age'>('age')));
expectType<User>(row(users.where<'age', '>', 1>('age', '>', 1)));

export function withKeys<T>(
  rows: Query<T>,
  name: NameOf<T>,
  key: Selector<T>,
  keys: OrderKey<T>[],
  test: Condition<T>,
) {
  rows.groupBy({ key });
  rows.toMap(key);
  rows
    .where(test)
    .orderBy(name, key, desc(name), desc(key))
    .orderBy(...keys)
    .distinct(name, key)
    .max(key);
}

export function withCallbacks<
  T,
  M extends Mode,
  Value,
  Name extends keyof T & string,
  Compare extends (a: T, b: T) => number,
>(rows: Query<T, M>, select: (row: T) => Value, name: Name, compare: Compare): Query<T, M> {
  rows.every(select);
  rows.groupBy({ select, name, value: (item) => item[name] });
  return rows
    .filter(select)
    .filter((item) => item[name])
    .orderBy(
      select,
      name,
      desc(name),
      desc((item) => item[name]),
    )
    .sorted(compare);
}

export function withName<As extends string>(as: As) {
  return users.join(sales, { on: { id: 'userId' }, as });
}
expectType<Sale>(row(withName('sale')).sale);

export function withWindow<T extends object, Key>(rows: Query<T>, options: WindowOptions<T>, key: (row: T) => Key) {
  rows.window(options, { n: count() });
  rows.window({ partitionBy: [key], orderBy: [key, desc(key)] }, { n: count() });
  return rows.aggregate({ least: minBy(key), most: max(key) });
}
