import { asc, comparing, desc, from, gatherer, type OrderKey, of } from 'quern';
import { expectType } from 'tsd';
import { type Event, events, numbers, type Refund, row, type User, users } from './fixtures.js';

declare function identity<Value>(value: Value): Value;

expectType<Refund>(row(events.filter((event) => event.kind === 'refund')));
expectType<Event>(row(events.filter((event) => event.kind.length > 5)));
expectType<string>(row(users.map('email').filter(Boolean)));
expectType<number>(row(of(1, 'a').takeWhile((value) => typeof value === 'number')));
expectType<User>(
  row(
    users
      .dropWhile((user) => user.age < 18)
      .peek(console.log)
      .skip(1)
      .limit(2)
      .cache()
      .reversed(),
  ),
);

expectType<{ id: number }>(row(users.map((user) => ({ id: user.id }))));
expectType<string>(row(numbers.map(String)));
expectType<User>(row(users.map(identity)));
expectType<Promise<number>>(row(users.map(async (user) => user.id)));
expectType<number>(row(users.map('age')));
expectType<number>(row(users.map('name').map('length')));
expectType<string | undefined>(row(events.map('ip')));
expectType<number | undefined>(row(users.map(['address', 'geo', 'lat'])));
expectType<User>(row(users.indexed().map('1')));

expectType<string>(row(users.flatMap('tags')));
expectType<string | number>(row(users.flatMap((user) => (user.age > 1 ? user.tags : [user.id]))));
expectType<string>(row(users.flatMap((user) => (user.age > 1 ? user.tags : undefined))));
expectType<User>(row(numbers.flatMap(() => users)));
expectType<number>(row(from([[1], [2]]).flatMap((list) => list.values())));
expectType<string>(row(users.toAsync().flatMap(async (user) => user.tags)));
expectType<User>(row(numbers.toAsync().flatMap(() => users.toAsync())));

expectType<[number, User]>(row(users.indexed()));
expectType<User[]>(row(users.chunk(2)));
expectType<User[]>(row(users.sliding(2)));
expectType<[User, string]>(row(users.zip('abc')));
expectType<number>(row(users.scan((total, user) => total + user.age, 0)));
expectType<string>(row(users.scan((text, user) => text + user.name, '')));
expectType<boolean>(row(users.scan((seen, user) => seen || user.age > 1, false)));
expectType<number[]>(
  row(
    users.scan(
      (ids, user) => [...ids, user.id],
      (): number[] => [],
    ),
  ),
);

expectType<User>(
  row(
    users
      .orderBy(
        'name',
        ['address', 'city'],
        (user) => user.age,
        desc('born'),
        desc((user) => user.tags.length),
      )
      .orderBy(
        asc('email', { missing: 'first', collator: new Intl.Collator() }),
        comparing((a, b) => a.age - b.age),
      )
      .sorted((a, b) => a.id - b.id)
      .distinct('email', (user) => user.age),
  ),
);
expectType<number>(row(numbers.orderBy(desc())));

// Order keys can be made ahead of their query.
const oldestFirst = desc('age');
const byName = asc((user: User) => user.name);
const keys: OrderKey<User>[] = ['id', desc((user) => user.born)];
expectType<User>(row(users.orderBy(oldestFirst, byName, ...keys)));

const changes = gatherer({
  create: () => ({ previous: 0 }),
  *step(state, n: number) {
    if (n !== state.previous) yield `${n}`;
  },
  done: (state) => state.previous > 9,
  finish: (state) => [state.previous],
});
expectType<string | number>(row(numbers.gather(changes)));
expectType<string>(row(users.gather(gatherer({ step: (_, user) => user.tags }))));
expectType<number>(
  row(
    users.gather(
      gatherer({
        create: () => ({ total: 0 }),
        step(state, user) {
          state.total += user.age;
        },
        finish: (state) => [state.total],
      }),
    ),
  ),
);

// @ts-expect-error
users.map('agee');
// @ts-expect-error
users.map(['address', 'citty']);
// @ts-expect-error A callback gets no index.
users.map((user: User, index: number) => user.id + index);
// @ts-expect-error
users.flatMap('age');
// @ts-expect-error Only an async query waits.
users.flatMap(async (user) => user.tags);
// @ts-expect-error
users.orderBy('agee');
// @ts-expect-error
users.orderBy(desc('agee'));
// @ts-expect-error A comparator is not a key.
users.orderBy((a: User, b: User) => a.id - b.id);
// @ts-expect-error Every run would share the array.
users.scan((ids, user) => [...ids, user.id], [0]);
// @ts-expect-error
users.gather(changes);
