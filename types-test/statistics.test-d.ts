import * as q from 'quern';
import { expectType } from 'tsd';
import { inferred, numbers, row, type Sale, sales, type User, users } from './fixtures.js';

expectType<number | undefined>(inferred(numbers.collect(q.variance())));
expectType<number | undefined>(inferred(numbers.collect(q.mode())));
expectType<number[]>(inferred(numbers.collect(q.top(3, q.desc()))));
expectType<User['role'] | undefined>(inferred(users.collect(q.mode('role'))));
expectType<Map<string, Sale[]>>(
  inferred(
    sales.collect(
      q.groupingBy(
        'region',
        q.top(2, (sale) => sale.amount),
      ),
    ),
  ),
);

expectType<{
  region: string;
  spread: number | undefined;
  r: number | undefined;
  buyer: number;
  discount: number | undefined;
  best: Sale[];
}>(
  row(
    sales.groupBy('region').aggregate({
      spread: q.variance('discount'),
      r: q.correlation('amount', (sale) => sale.discount),
      buyer: q.mode((sale) => sale.userId),
      discount: q.mode('discount'),
      best: q.top(3, q.desc('amount'), 'id'),
    }),
  ),
);

const reusable = q.correlation('amount', 'discount');
expectType<number | undefined>(inferred(sales.collect(reusable)));
// @ts-expect-error
users.collect(reusable);
// @ts-expect-error
sales.collect(q.variance('region'));
// @ts-expect-error
sales.collect(q.correlation('amount', 'region'));
// @ts-expect-error
sales.collect(q.correlation('amount', 'discont'));
// @ts-expect-error
sales.collect(q.mode('regoin'));
// @ts-expect-error
sales.collect(q.top(3, 'regoin'));

expectType<{ email: string | undefined; name: string; next: string | undefined; quartile: number }>(
  row(
    users.select('email', 'name').window(
      {},
      {
        email: q.fillForward('email'),
        name: q.fillForward('name'),
        next: q.fillBackward((user) => user.email),
        quartile: q.ntile(4),
      },
    ),
  ),
);
// @ts-expect-error
users.window({}, { email: q.fillForward('emial') });
// @ts-expect-error
users.aggregate({ quartile: q.ntile(4) });

// A frame that leaves out its own row may be empty.
const amounts = sales.select('amount');
declare const width: number;
expectType<{ amount: number; mean: number | undefined; total: number; place: number }>(
  row(amounts.window({ rows: [7, -1] }, { mean: q.average('amount'), total: q.sum('amount'), place: q.rowNumber() })),
);
expectType<{ amount: number; low: number | undefined }>(
  row(amounts.window({ orderBy: ['amount'], range: [-0.5, Infinity] }, { low: q.min('amount') })),
);
expectType<{ amount: number; low: number | undefined }>(
  row(amounts.window({ rows: [width, -1] }, { low: q.min('amount') })),
);
expectType<{ amount: number; low: number }>(row(amounts.window({ rows: [7, 0] }, { low: q.min('amount') })));
expectType<{ amount: number; low: number }>(row(amounts.window({ rows: [width, 0] }, { low: q.min('amount') })));

expectType<q.Query<Sale>>(inferred(sales.sample(10)));
expectType<q.AsyncQuery<Sale>>(inferred(sales.toAsync().sample(10, { seed: 1 })));
// @ts-expect-error
sales.sample(10, { seed: 'a' });
