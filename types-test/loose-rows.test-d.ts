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
