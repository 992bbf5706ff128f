import { type AsyncQuery, from, type Query } from 'quern';
import { expectType } from 'tsd';
import { cells, inferred, row, type Sale, sales, type User, users } from './fixtures.js';

const ids = from([{ id: 1 }]);
declare const list: readonly Sale[];

expectType<{ id: number; user: User }>(row(ids.join(users, { on: { id: 'id' }, as: 'user' })));
expectType<{ id: number; sale: Sale | undefined }>(row(ids.leftJoin(list, { on: { id: 'userId' }, as: 'sale' })));
expectType<{ id?: number; sale: Sale | undefined }>(row(ids.fullJoin(sales, { on: { id: 'userId' }, as: 'sale' })));
expectType<{ id: number; sales: Sale[] }>(row(ids.groupJoin(sales, { on: { id: 'userId' }, as: 'sales' })));
expectType<{ id: number; size: string }>(row(ids.crossJoin(['S', 'M'], { as: 'size' })));
expectType<{ id: User }>(row(ids.join(users, { on: { id: 'id' }, as: 'id' })));
expectType<Query<User>>(inferred(users.semiJoin(sales, { on: { id: 'userId', name: 'region' } })));
expectType<AsyncQuery<User>>(inferred(users.antiJoin(sales.toAsync(), { on: { id: 'userId' } })));
expectType<User>(row(cells.join(users, { on: { who: 'email' }, as: 'user' })).user);

expectType<User>(row(users.semiJoin(sales, { on: [['address', 'city'], 'region'] })));
expectType<User>(row(users.semiJoin([1, 2], { on: ['id', (id) => id] })));
expectType<{ id: number; sale: Sale }>(
  row(ids.join(sales, { on: [(left) => [left.id, 'north'], (sale) => [sale.userId, sale.region]], as: 'sale' })),
);
expectType<User>(row(ids.leftJoin(users, { on: { id: 'id' }, as: 'user' }).where('user', '!=', null)).user);

// @ts-expect-error
users.join(sales, { on: { idd: 'userId' }, as: 'sale' });
// @ts-expect-error
users.join(sales, { on: { id: 'userIdd' }, as: 'sale' });
// @ts-expect-error A number never equals a string.
users.join(sales, { on: { id: 'region' }, as: 'sale' });
// @ts-expect-error
users.join(sales, { on: ['id', 'region'], as: 'sale' });
// @ts-expect-error
users.join(sales, { on: [(user) => user.born, (sale) => sale.id], as: 'sale' });
// @ts-expect-error
users.join(sales, { on: { id: 'userId' } });
// @ts-expect-error
users.semiJoin(sales, { on: { id: 'userId' }, as: 'sale' });
// @ts-expect-error A join does not wait for its keys.
users.join(sales, { on: [async (user) => user.id, async (sale) => sale.userId], as: 'sale' });
