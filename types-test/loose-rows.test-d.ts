import { count, desc, from, max, sum } from 'quern';
import { expectType } from 'tsd';
import { row, type User, users } from './fixtures.js';

// Rows whose fields the compiler does not know still take every step.
const parsed = from(Array.from('', (text) => JSON.parse(text)));
const records = from<Record<string, unknown>>([]);

expectType<number>(parsed.where('age', '>', 1).where(['a', 'b'], 'in', [1]).orderBy(desc('age')).sum('age'));
expectType<number>(
  parsed
    .where({ and: [['age', '>', 1]] })
    .flatMap('tags')
    .count(),
);
expectType<number>(
  row(
    parsed
      .extend({ n: () => 1 })
      .omit('x')
      .rename({ a: 'b' }),
  ).n,
);
expectType<number>(row(parsed.groupBy('kind').aggregate({ total: sum('amount') })).total);
expectType<User>(row(parsed.join(users, { on: { userId: 'id' }, as: 'user' })).user);
expectType<User>(row(users.semiJoin(parsed, { on: { id: 'userId' } })));

expectType<Record<string, unknown>>(
  row(records.where('age', '>', 1).where('name', 'startsWith', 'A').where('x', '=', 1)),
);
expectType<Record<string, unknown>>(
  row(
    records.where({
      or: [
        ['age', '>', 1],
        ['name', 'in', ['a']],
      ],
    }),
  ),
);
expectType<{ a: unknown }>(row(records.select('a')));
expectType<number>(row(records.groupBy('kind').aggregate({ n: count(), top: max('amount') })).n);
expectType<User>(row(records.join(users, { on: { userId: 'id' }, as: 'user' })).user);

// Fields that are added to text rows, such as those of a CSV file without columns, keep their own types.
const converted = from<Record<string, string>>([]).extend({
  n: (text) => Number(text.n),
  pair: (text) => [Number(text.a), 2],
  buyer: () => ({ age: 1 }),
});

expectType<number>(converted.sum('n'));
expectType<number>(row(converted.extend({ copy: 'n' })).copy);
expectType<number[]>(row(converted).pair);
expectType<number>(row(converted.map(['buyer', 'age'])));
expectType<number>(row(converted.groupBy({ key: 'n' }).aggregate({ total: sum('n') })).key);
expectType<number>(row(converted.groupBy('kind', { key: 'n' }).aggregate({ rows: count() })).key);
converted.where({
  and: [
    ['n', '>', 1],
    ['kind', '=', 'a'],
  ],
});
expectType<User>(row(converted.join(users, { on: { n: 'id' }, as: 'user' })).user);
expectType<User>(row(users.semiJoin(converted, { on: { id: 'n' } })));
// @ts-expect-error
converted.sum('kind');
// @ts-expect-error
converted.where({ and: [['kind', '>', 1]] });
// @ts-expect-error
from<Record<string, string>>([]).semiJoin(users, { on: { kind: 'id' } });
// @ts-expect-error
users.semiJoin(from<Record<string, string>>([]), { on: { id: 'kind' } });
