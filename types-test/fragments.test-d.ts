import { type AsyncQuery, count, desc, from, type Mode, max, type Query, type Result, sum } from 'quern';
import { expectAssignable, expectNotAssignable, expectType } from 'tsd';
import { inferred, row, type Sale, sales, type User, users } from './fixtures.js';

const page =
  (number: number) =>
  <T, M extends Mode>(query: Query<T, M>): Query<T, M> =>
    query.skip(number * 20).limit(20);

function adults<T extends { age: number }, M extends Mode>(query: Query<T, M>): Query<T, M> {
  return query
    .where('age', '>=', 18)
    .where('age', 'not in', [99])
    .where((person) => person.age, '<', 150)
    .orderBy(desc('age'), 'age');
}

function withDecade<T extends { age: number }, M extends Mode>(query: Query<T, M>) {
  return query.extend({ decade: (person) => Math.floor(person.age / 10) });
}

function totals<T extends { region: string; amount: number }, M extends Mode>(query: Query<T, M>) {
  return query.groupBy('region').aggregate({ orders: count(), total: sum('amount'), top: max('amount') });
}

function report<M extends Mode>(query: Query<Sale, M>) {
  return query
    .join(users, { on: { userId: 'id' }, as: 'user' })
    .where('amount', '>', 0)
    .select('id', 'user');
}

function revenue<M extends Mode>(query: Query<Sale, M>): Result<M, number> {
  return query.sum('amount');
}

function firstOf<T>(rows: readonly T[]): T | undefined {
  return from(rows)
    .concat(rows)
    .flatMap((item) => [item])
    .first();
}

expectType<Query<User>>(inferred(users.pipe(adults).pipe(page(2))));
expectType<AsyncQuery<User>>(inferred(users.toAsync().pipe(adults).pipe(page(2))));
expectType<{ age: number; decade: number }>(row(users.select('age').pipe(withDecade)));
expectType<{ region: string; orders: number; total: number; top: number }>(row(sales.pipe(totals)));
expectType<Promise<{ id: number; user: User }[]>>(sales.toAsync().pipe(report).toArray());
expectType<[number, Promise<number>]>([revenue(sales), revenue(sales.toAsync())]);
expectType<number | undefined>(inferred(firstOf([1])));
expectType<number>(inferred(users.pipe((query) => query.count())));

expectAssignable<Query<{ age: number }>>(users);
expectAssignable<Iterable<User>>(users);
expectAssignable<AsyncIterable<User>>(users.toAsync());
expectNotAssignable<Query<Sale>>(users);
expectNotAssignable<Query<User>>(users.toAsync());

// @ts-expect-error A sale has no age.
sales.pipe(adults);
