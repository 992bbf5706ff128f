import { from } from 'quern';
import { expectType } from 'tsd';
import { cells, events, numbers, row, sales, users } from './fixtures.js';

const pairs = from([{ a: 1, b: 'x' }]);

expectType<{ id: number; email: string | null | undefined }>(row(users.select('id', 'email')));
expectType<{ kind: 'payment'; ip: undefined } | { kind: 'refund'; ip: undefined } | { kind: 'login'; ip: string }>(
  row(events.select('kind', 'ip')),
);
expectType<{ 'US Gross': string }>(row(cells.select('US Gross')));

// Names that are chosen at run time may not be there.
declare const chosen: ('id' | 'name')[];
declare const oneOf: 'id' | 'name';
expectType<{ id?: number; name?: string }>(row(users.select(...chosen)));
expectType<{ age: number; id?: number; name?: string }>(row(users.select('age', oneOf)));

expectType<{ region: string; amount: number; discount?: number }>(row(sales.omit('id', 'userId')));
expectType<{ kind: 'payment' } | { kind: 'refund'; reason: string } | { kind: 'login'; ip: string }>(
  row(events.omit('amount')),
);

expectType<{ n: number; b: string }>(row(pairs.rename({ a: 'n' })));
expectType<{ b: number; a: string }>(row(pairs.rename({ a: 'b', b: 'a' })));
expectType<{ amount: number; off?: number }>(row(sales.omit('id', 'userId', 'region').rename({ discount: 'off' })));
expectType<string>(row(cells.rename({ 'US Gross': 'gross' })).gross);

expectType<{ a: number; b: string; double: number; copy: string }>(
  row(pairs.extend({ double: (pair) => pair.a * 2, copy: 'b' })),
);
declare const computed: Record<string, () => boolean>;
expectType<number>(row(pairs.extend(computed)).a);
expectType<{ a: string; b: string }>(row(pairs.extend({ a: (pair) => `${pair.a}` })));
expectType<'big' | 'small'>(row(pairs.extend({ size: (pair) => (pair.a > 1 ? 'big' : 'small') })).size);
expectType<string | undefined>(row(users.extend({ city: ['address', 'city'] })).city);
expectType<{ kind: 'login'; ip: string; at: number }>(row(events.extend({ at: () => 0 }).where('kind', '=', 'login')));
expectType<number>(row(cells.extend({ gross: (cell) => Number(cell.gross) })).gross);
expectType<number>(row(cells.extend({ gross: (cell) => Number(cell.gross) }).map('gross')));
expectType<string>(row(cells.extend({ gross: (cell) => Number(cell.gross) }).map('title')));

// @ts-expect-error
users.select('id', 'nmae');
// @ts-expect-error
users.omit('nmae');
// @ts-expect-error
pairs.rename({ c: 'd' });
// @ts-expect-error The field b stays.
pairs.rename({ a: 'b' });
// @ts-expect-error
pairs.rename({ a: 'c', b: 'c' });
// @ts-expect-error
pairs.extend({ c: 'd' });
// @ts-expect-error A selector reads the row as it came in.
pairs.extend({ c: 'a', d: (pair) => pair.c });
// @ts-expect-error A number has no fields to copy.
numbers.extend({ double: (n) => n * 2 });
