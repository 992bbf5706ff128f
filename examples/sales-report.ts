// A sales report with collectors: top customers, monthly summaries, two-level groups and a partition.
import {
  andThen,
  combine,
  count,
  desc,
  from,
  groupingBy,
  joining,
  mapping,
  partitioningBy,
  sum,
  summarize,
} from 'quern';

interface Order {
  customer: string;
  region: 'north' | 'south';
  placed: Date;
  status: 'paid' | 'cancelled';
  items: { product: string; units: number; price: number }[];
}

const PRICES = { flour: 4, oats: 3, rye: 6 };

function order(customer: string, region: Order['region'], day: string, units: Partial<typeof PRICES>): Order {
  const items = from(['flour', 'oats', 'rye'] as const)
    .map((product) => ({ product, units: units[product] ?? 0, price: PRICES[product] }))
    .where('units', '>', 0)
    .toArray();
  return { customer, region, placed: new Date(day), status: 'paid', items };
}

// Made-up orders of a mill.
const orders: Order[] = [
  order('Corner Bakery', 'north', '2025-01-06', { flour: 40, rye: 10 }),
  order('Harbour Cafe', 'south', '2025-01-13', { oats: 12 }),
  { ...order('Station Kiosk', 'south', '2025-01-20', { flour: 500 }), status: 'cancelled' },
  order('School Kitchen', 'north', '2025-01-27', { flour: 25, oats: 30 }),
  order('Corner Bakery', 'north', '2025-02-03', { flour: 45 }),
  order('Pizza Place', 'south', '2025-02-10', { flour: 60 }),
  order('Farm Shop', 'north', '2025-02-17', { oats: 8, rye: 8 }),
  order('Station Kiosk', 'south', '2025-03-03', { flour: 5 }),
  order('Harbour Cafe', 'south', '2025-03-10', { oats: 15, rye: 4 }),
  order('Pizza Place', 'south', '2025-03-17', { flour: 55 }),
];

// Nothing runs yet. Each report below runs this query again.
const paid = from(orders)
  .where('status', '!=', 'cancelled')
  .extend({ total: ({ items }) => from(items).sum((item) => item.units * item.price) });

console.log('Top five customers');
console.table(
  paid
    .groupBy('customer')
    .aggregate({ orders: count(), spend: sum('total') })
    .orderBy(desc('spend'))
    .limit(5)
    .toArray(),
);

console.log('Order totals by month');
const byMonth = paid.collect(groupingBy(({ placed }) => placed.toISOString().slice(0, 7), summarize('total')));
console.table(Object.fromEntries(byMonth));

console.log('Units by region and product');
const units = paid
  .flatMap(({ region, items }) => items.map((item) => ({ region, ...item })))
  .collect(
    groupingBy(
      'region',
      andThen(groupingBy('product', sum('units')), (totals) => Object.fromEntries(totals)),
    ),
  );
console.table(Object.fromEntries(units));

console.log('Orders of 200 or more, and the rest');
const { true: large, false: small } = paid.collect(
  partitioningBy(
    ({ total }) => total >= 200,
    combine({ orders: count(), revenue: sum('total'), totals: mapping('total', joining(', ')) }),
  ),
);
console.table({ large, small });
