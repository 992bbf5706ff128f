import {
  bind,
  configure,
  count,
  desc,
  filtering,
  groupingBy,
  imported,
  impure,
  mapping,
  max,
  pure,
  sum,
  toArray,
} from 'quern';
import { expectType } from 'tsd';
import { events, inferred, numbers, type Refund, row, sales, type User, users } from './fixtures.js';

const limits = { min: 18 };

expectType<User>(row(users.filter(bind(limits, (user, { min }) => user.age >= min))));
expectType<Refund>(row(events.filter(bind(limits, (event, _) => event.kind === 'refund'))));
expectType<Refund>(row(events.filter(impure((event) => event.kind === 'refund'))));
expectType<number>(row(users.map(impure(bind(limits, (user, { min }) => user.age - min)))));
expectType<number>(
  row(
    users.map(
      bind(
        limits,
        impure((user, { min }) => user.age - min),
      ),
    ),
  ),
);
expectType<string>(row(users.flatMap(bind(limits, (user, { min }) => user.tags.slice(min)))));
expectType<number>(row(users.extend({ over: bind(limits, (user, { min }) => user.age - min) })).over);
expectType<number>(row(users.extend({ draw: impure((user) => user.age * Math.random()) })).draw);
expectType<User>(row(users.orderBy(desc(bind(limits, (user, { min }) => user.age % min)))));
expectType<User>(row(users.sorted(impure((a, b) => a.age - b.age))));
expectType<User>(
  row(
    users.where(
      bind(limits, (user, { min }) => user.age - min),
      '>',
      0,
    ),
  ),
);
expectType<{ adult: boolean; n: number }>(
  row(users.groupBy({ adult: bind(limits, (user, { min }) => user.age >= min) }).aggregate({ n: count() })),
);

expectType<Map<boolean, User[]>>(inferred(users.collect(groupingBy(bind(limits, (user, { min }) => user.age >= min)))));
expectType<number[]>(
  inferred(
    users.collect(
      mapping(
        bind(limits, (user, { min }) => user.age - min),
        toArray(),
      ),
    ),
  ),
);
expectType<User[]>(
  inferred(
    users.collect(
      filtering(
        bind(limits, (user, { min }) => user.age > min),
        toArray(),
      ),
    ),
  ),
);
expectType<number | undefined>(inferred(users.collect(max(bind(limits, (user, { min }) => user.age - min)))));
expectType<number>(inferred(sales.collect(sum(bind({ rate: 2 }, (sale, { rate }) => sale.amount * rate)))));

expectType<string>(row(numbers.parallel().map(imported<(n: number) => string>(new URL('file:///work.js'), 'spell'))));

// @ts-expect-error
users.filter(bind(limits, (user, { max }) => user.age <= max));
// @ts-expect-error
users.map(imported<(n: number) => string>('file:///work.js', 'spell'));

expectType<Refund>(row(events.filter(pure((event) => event.kind === 'refund'))));
expectType<{ age: number }>(row(users.map(pure((user) => ({ age: user.age })))));
expectType<User>(row(users.sorted(pure((a, b) => a.age - b.age))));
expectType<number>(row(users.map(pure(bind(limits, (user, { min }) => user.age - min)))));
expectType<User>(row(users.options({ assumePure: true })));
configure({ assumePure: true });
// @ts-expect-error
configure({ assumePure: 'yes' });
