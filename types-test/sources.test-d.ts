import {
  type AsyncQuery,
  empty,
  from,
  generate,
  iterate,
  type Mode,
  of,
  type Query,
  range,
  rangeClosed,
  type Source,
} from 'quern';
import { expectAssignable, expectType } from 'tsd';
import { inferred, numbers, row, type Sale, type User, users } from './fixtures.js';

declare const list: readonly User[];
declare const either: User[] | Sale[];
declare const pages: AsyncGenerator<User>;
declare const stream: ReadableStream<Sale>;
declare function load(): Promise<User[]>;
declare function walk(): Generator<number>;

expectType<Query<User>>(inferred(from(list)));
expectType<Query<string>>(inferred(from('abc')));
expectType<Query<number>>(inferred(from(new Float64Array())));
expectType<Query<[string, number]>>(inferred(from(new Map<string, number>())));
expectType<Query<number>>(inferred(from(walk)));
expectType<Query<User>>(inferred(from(users)));
expectType<Query<User>>(inferred(from(() => users)));
expectType<Query<User | Sale>>(inferred(from(either)));
expectType<Query<User>>(inferred(from<User>([])));

expectType<AsyncQuery<User>>(inferred(from(pages)));
expectType<AsyncQuery<User>>(inferred(from(load())));
expectType<AsyncQuery<User>>(inferred(from(load)));
expectType<AsyncQuery<User>>(inferred(from(async () => pages)));
expectType<AsyncQuery<Sale>>(inferred(from(stream)));
expectType<AsyncQuery<User>>(inferred(from(users.toAsync())));
expectType<AsyncQuery<User>>(inferred(from(() => users.toAsync())));

expectType<Query<number>>(inferred(of(1, 2)));
expectType<Query<number | string>>(inferred(of(1, 'a')));
expectType<Query<User>>(inferred(empty<User>()));
expectType<Query<User>>(inferred(of<User>()));
expectType<Query<number>>(inferred(range(0, 5).concat(rangeClosed(5, 0, -1), empty())));
expectType<Query<number>>(inferred(iterate(1, (n) => n * 2, { while: (n) => n < 9 })));
expectType<Query<number>>(inferred(generate(Math.random)));

// A second input decides the mode with the first.
expectType<Query<number | string>>(inferred(numbers.concat(['a'], numbers)));
expectType<AsyncQuery<number | User>>(inferred(numbers.concat([1], pages)));
expectType<AsyncQuery<[number, Sale]>>(inferred(numbers.zip(stream)));
expectType<AsyncQuery<number>>(inferred(numbers.toAsync().union([1])));
expectType<AsyncQuery<User>>(inferred(users.except(load)));
expectType<Query<User>>(inferred(users.intersect(list)));
expectType<AsyncQuery<number>>(inferred(numbers.parallel({ workers: 2 }).local()));
expectType<AsyncQuery<User[]>>(
  inferred(numbers.mapAsync((_, { signal }) => (signal.aborted ? Promise.reject(signal.reason) : load()))),
);

for (const user of users) expectType<User>(user);
for await (const user of users) expectType<User>(user);
for await (const user of from(pages)) expectType<User>(user);

// A source that may be of either mode gives a result that has to be awaited.
declare const anySource: Source<User>;
expectType<User>(row(from(anySource)));
expectType<number | Promise<number>>(from(anySource).count());
expectAssignable<Query<User, Mode>>(from(pages));

// @ts-expect-error An async query is not iterable.
Array.of(...from(pages));
// @ts-expect-error
from(5);
// @ts-expect-error
from({ a: 1 });
// @ts-expect-error
from(undefined);
