import { type Condition, from, parseCondition } from 'quern';
import { expectType } from 'tsd';
import { cells, type Event, events, type Login, type Payment, type Refund, row, type User, users } from './fixtures.js';

// A comparison that rules no type out leaves the row as it is.
expectType<User>(
  row(
    users
      .where('age', '>=', 18)
      .where('name', '=', 'Ada')
      .where('name', 'startsWith', 'A')
      .where('name', 'includes', 'd')
      .where('tags', 'includes', 'new')
      .where('tags', '=', ['new'])
      .where('born', 'between', [new Date(0), new Date()])
      .where('id', 'in', new Set([1, 2]))
      .where('id', 'not in', [1, 2])
      .where((user) => user.tags.length, '>', 3)
      .where(undefined),
  ),
);
expectType<Record<string, string>>(row(cells.where('state', '=', 'CA').where('city', '!=', null)));

expectType<Refund>(row(events.where('kind', '=', 'refund')));
expectType<Payment | Login>(row(events.where('kind', '!=', 'refund')));
expectType<Payment | Refund>(row(events.where('kind', 'in', ['payment', 'refund'])));
expectType<Login>(row(events.where('kind', 'not in', ['payment', 'refund'])));
expectType<Payment | Refund>(row(events.where('amount', '>', 0)));
expectType<Login>(row(events.where('amount', '=', null)));
expectType<'admin'>(row(users.where('role', '=', 'admin')).role);
expectType<'editor' | 'guest'>(row(users.where('role', '!=', 'admin')).role);
expectType<string>(row(users.where('email', '!=', null)).email);
expectType<string>(row(users.where('email', 'endsWith', '.org')).email);
expectType<null | undefined>(row(users.where('email', '=', null)).email);
expectType<string | null | undefined>(row(users.where('email', '!=', 'a@b.org')).email);
expectType<string | null | undefined>(row(users.where('email', 'in', ['a@b.org', null])).email);
expectType<{ city: string; geo: { lat: number } }>(row(users.where(['address', 'city'], '=', 'Oslo')).address);
expectType<true>(row(from([{ on: true }]).where('on', '!=', false)).on);

// What is known only at run time rules nothing out.
declare const someKind: 'payment' | 'refund';
declare const someKinds: 'payment'[];
declare const someOperator: '=' | '!=';
declare const someField: 'email' | 'name';
expectType<Event>(row(events.where('kind', '!=', someKind)));
expectType<Event>(row(events.where('kind', 'not in', someKinds)));
expectType<Event>(row(events.where('kind', 'not in', [someKind])));
expectType<Event>(row(events.where('kind', someOperator, 'login')));
expectType<User>(row(users.where(someField, '!=', null)));

const adult: Condition<User> = { and: [['age', '>=', 18], { not: ['email', '=', null] }] };
expectType<User>(
  row(users.where({ or: [adult, [['address', 'city'], 'in', ['Oslo']], [['address', 'geo', 'lat'], '>', 60]] })),
);

const parsed = parseCondition('', { age: 'number', email: 'string?', role: 'string', born: 'date' });
expectType<User>(row(users.where(parsed).where({ and: [adult, parsed] })));

// @ts-expect-error
users.where('agee', '>', 18);
// @ts-expect-error
users.where('age', '==', 18);
// @ts-expect-error
users.where('age', '>', '18');
// @ts-expect-error
users.where('age', '>', null);
// @ts-expect-error
users.where('email', '=', undefined);
// @ts-expect-error
users.where('role', '=', 'owner');
// @ts-expect-error
users.where('age', 'startsWith', '1');
// @ts-expect-error
users.where('age', 'in', 18);
// @ts-expect-error
users.where('age', 'between', [1, 2, 3]);
// @ts-expect-error
users.where('tags', 'includes', 1);
// @ts-expect-error
users.where((user) => user.age, '>', '18');
// @ts-expect-error
users.where((user: User) => user.age > 18);
// @ts-expect-error
users.where({ and: [['age', '>', '18']] });
// @ts-expect-error
users.where([['address', 'city'], '=', 5]);
// @ts-expect-error
users.where(parseCondition('', { name: 'string', agee: 'number' }));
// @ts-expect-error
users.where(parseCondition('', { age: 'string' }));
// @ts-expect-error
parseCondition('', { age: 'integer' });
