import { type Analysis, count, desc, type PlanReport } from 'quern';
import { expectType } from 'tsd';
import { events, inferred, numbers, type Refund, type Sale, sales, type User, users } from './fixtures.js';

expectType<User[]>(users.toArray());
expectType<Set<User>>(users.toSet());
expectType<Map<number, User>>(inferred(users.toMap('id')));
expectType<Map<string, Date>>(inferred(users.toMap((user) => user.name, 'born')));
expectType<Map<string, number>>(
  inferred(
    sales.toMap(
      'region',
      (sale) => sale.amount,
      (a, b) => a + b,
    ),
  ),
);
expectType<void>(users.forEach(console.log));
expectType<number | undefined>(inferred(numbers.reduce((a, b) => a + b)));
expectType<string>(inferred(users.reduce((text, user) => text + user.name, '')));
expectType<number>(users.count());
expectType<number>(numbers.sum());
expectType<number>(sales.sum('discount'));
expectType<number>(users.sum(['address', 'geo', 'lat']));
expectType<number | undefined>(sales.average((sale) => sale.discount));
expectType<Date | undefined>(inferred(users.min('born')));
expectType<string | undefined>(inferred(users.max('email')));
expectType<number | undefined>(inferred(numbers.max()));
expectType<Sale | undefined>(
  sales.minBy(
    'amount',
    desc((sale) => sale.id),
  ),
);
expectType<User | undefined>(users.first());
expectType<Refund | undefined>(inferred(events.find((event) => event.kind === 'refund')));
expectType<boolean>(users.none((user) => user.email));

expectType<string>(users.explain({ format: 'mermaid', collector: count('email') }));
expectType<PlanReport>(users.plan());
expectType<Analysis>(users.analyze());

const later = users.toAsync();
expectType<Promise<User[]>>(later.toArray());
expectType<Promise<boolean>>(later.some((user) => user.age > 1));
expectType<Promise<User | undefined>>(later.last());
expectType<Promise<void>>(later.forEach(async () => {}));
expectType<Promise<number>>(inferred(later.collect(count())));
expectType<Promise<Analysis>>(later.analyze());
expectType<string>(later.explain());

// @ts-expect-error The rows are not numbers.
users.sum();
// @ts-expect-error
users.sum('name');
// @ts-expect-error
users.average(['address', 'city']);
// @ts-expect-error
users.sum((user) => user.name);
// @ts-expect-error
users.toMap('idd');
