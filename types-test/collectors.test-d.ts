import {
  andThen,
  average,
  type Collector,
  collector,
  combine,
  count,
  countDistinct,
  desc,
  filtering,
  first,
  flatMapping,
  groupingBy,
  joining,
  last,
  mapping,
  max,
  minBy,
  of,
  partitioningBy,
  quantile,
  reducing,
  type Summary,
  sum,
  sumBigInt,
  summarize,
  toArray,
  toMap,
  toSet,
} from 'quern';
import { expectType } from 'tsd';
import { type Event, events, inferred, numbers, type Refund, type Sale, sales, type User, users } from './fixtures.js';

expectType<User[]>(inferred(users.collect(toArray())));
expectType<Set<User>>(inferred(users.collect(toSet())));
expectType<Map<number, User>>(inferred(users.collect(toMap('id'))));
expectType<Map<string, number>>(
  inferred(
    sales.collect(
      toMap(
        (sale) => sale.region,
        'amount',
        (a, b) => a + b,
      ),
    ),
  ),
);
expectType<string>(inferred(users.collect(mapping('name', joining(', ')))));
expectType<number>(inferred(users.collect(countDistinct((user) => user.email))));
expectType<number>(inferred(numbers.collect(sum())));
expectType<bigint>(inferred(of(1n).collect(sumBigInt())));
expectType<number | undefined>(inferred(numbers.collect(average())));
expectType<number | undefined>(inferred(sales.collect(quantile(0.9, 'amount'))));
expectType<Date | undefined>(inferred(users.collect(max((user) => user.born))));
expectType<string | null | undefined>(inferred(users.collect(last('email'))));
expectType<Summary>(inferred(sales.collect(summarize('amount'))));
expectType<number | undefined>(inferred(numbers.collect(reducing((a, b) => a * b))));
expectType<number>(inferred(users.collect(reducing((total, user) => total + user.age, 0))));
expectType<Set<number>>(
  inferred(
    users.collect(
      reducing(
        (ids, user) => ids.add(user.id),
        () => new Set<number>(),
      ),
    ),
  ),
);

expectType<Map<string, Sale[]>>(inferred(sales.collect(groupingBy('region'))));
expectType<Map<string, Map<number, number>>>(
  inferred(
    sales.collect(
      groupingBy(
        (sale) => sale.region,
        groupingBy(
          'userId',
          max((sale) => sale.amount),
        ),
      ),
    ),
  ),
);
expectType<Map<string, Summary<number>>>(inferred(sales.collect(groupingBy('region', summarize('amount')))));
expectType<Map<string, number>>(
  inferred(
    sales.collect(
      groupingBy(
        'region',
        mapping((sale) => sale.id, max()),
      ),
    ),
  ),
);
expectType<Map<string, Sale>>(
  inferred(
    sales.collect(
      groupingBy(
        'region',
        minBy(
          desc((sale) => sale.amount),
          'id',
        ),
      ),
    ),
  ),
);
expectType<Map<string, Sale | undefined>>(
  inferred(
    sales.collect(
      groupingBy(
        'region',
        filtering((sale) => sale.amount > 1, first()),
      ),
    ),
  ),
);
expectType<{ true: Sale[]; false: Sale[] }>(inferred(sales.collect(partitioningBy((sale) => sale.amount > 1))));
expectType<{ true: Refund[]; false: Event[] }>(
  inferred(events.collect(partitioningBy((event) => event.kind === 'refund'))),
);
expectType<{ true: number | undefined; false: number | undefined }>(
  inferred(sales.collect(partitioningBy((sale) => sale.discount, max('amount')))),
);
expectType<string[]>(inferred(users.collect(mapping((user) => user.name, toArray()))));
expectType<number[]>(
  inferred(
    users.collect(
      mapping(
        (user) => user.name,
        mapping((name) => name.length, toArray()),
      ),
    ),
  ),
);
expectType<Set<string>>(inferred(users.collect(flatMapping('tags', toSet()))));
expectType<Set<string>>(inferred(users.collect(flatMapping((user) => user.tags, toSet()))));
expectType<User[]>(inferred(users.collect(filtering((user) => user.age > 1, toArray()))));
expectType<string[]>(
  inferred(events.collect(filtering((event) => event.kind === 'refund', mapping('reason', toArray())))),
);
expectType<string>(inferred(sales.collect(andThen(sum('amount'), (total) => total.toFixed(2)))));
expectType<Sale[]>(inferred(sales.collect(andThen(toArray(), (all) => all.slice(0, 3)))));
expectType<number>(
  inferred(
    sales.collect(
      andThen(
        groupingBy((sale) => sale.region),
        (groups) => groups.size,
      ),
    ),
  ),
);
expectType<{ n: number; top: number | undefined }>(
  inferred(sales.collect(combine({ n: count(), top: max((sale) => sale.amount) }))),
);
expectType<Map<string, { top: number; ids: number[] }>>(
  inferred(
    sales.collect(groupingBy('region', combine({ top: max('amount'), ids: mapping((sale) => sale.id, toArray()) }))),
  ),
);
expectType<number>(
  inferred(
    sales.collect(andThen(combine({ n: count(), total: sum((sale) => sale.amount) }), ({ n, total }) => total / n)),
  ),
);

const product = collector({ create: () => 1, add: (result, n: number) => result * n, merge: (a, b) => a * b });
expectType<number>(inferred(sales.collect(mapping('amount', product))));
expectType<string>(
  inferred(
    users.collect(
      collector({ create: () => 0, add: (total, user) => total + user.age, finish: (total) => `${total}` }),
    ),
  ),
);

// Collectors can be made ahead of their query.
const revenue = sum('amount');
const oldest = max((user: User) => user.age);
const byRegion: Collector<Sale, Map<string, number>> = groupingBy('region', revenue);
expectType<number>(inferred(sales.collect(revenue)));
expectType<number | undefined>(inferred(users.collect(oldest)));
expectType<Map<string, number>>(inferred(sales.collect(byRegion)));

// @ts-expect-error
users.collect(revenue);
// @ts-expect-error
users.collect(product);
// @ts-expect-error
users.collect(sum());
// @ts-expect-error
users.collect(count('emial'));
// @ts-expect-error
users.collect(average('name'));
// @ts-expect-error
users.collect(sumBigInt('age'));
// @ts-expect-error
users.collect(groupingBy('rol'));
// @ts-expect-error
users.collect(groupingBy('role', sum('agee')));
// @ts-expect-error
users.collect(mapping('name', sum()));
// @ts-expect-error Every group would share the set.
users.collect(reducing((ids, user) => ids.add(user.id), new Set<number>()));
