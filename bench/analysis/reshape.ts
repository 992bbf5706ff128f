import { from as arqueroFrom, op } from 'arquero';
import { count, from, sum } from 'quern';
import { table } from 'quern/table';
import type { Case, Cases } from './case.js';

const named = (prefix: string, length: number): string[] => Array.from({ length }, (_, at) => `${prefix}${at}`);
const REGIONS = named('region', 10);
const SHOPS = named('shop', 100);
const MONTHS = named('month', 12);
const PRODUCTS = named('product', 200);
const MEASURES = ['amount', 'cost', 'tax', 'fee'];
const CUSTOMERS = 10_000;
const YEAR = 365 * 86_400_000;

/** Sales, and the prices that each shop had through the year. Neither is in any order, and no two prices have one time. */
function dataOf(size: number) {
  let state = 1;
  const below = (bound: number): number => {
    state = (state * 48271) % 2147483647;
    return Math.floor((state / 2147483647) * bound);
  };
  const pick = (names: string[]): string => names[below(names.length)];
  const sales = Array.from({ length: size }, () => ({
    time: new Date(below(YEAR)),
    region: pick(REGIONS),
    shop: pick(SHOPS),
    month: pick(MONTHS),
    product: pick(PRODUCTS),
    customer: below(CUSTOMERS),
    amount: below(40_000) / 4,
    cost: below(20_000) / 4,
    tax: below(4000) / 4,
    fee: below(400) / 4,
  }));
  const prices = Array.from({ length: size }, (_, at) => ({
    time: new Date(((at * 7919) % size) * Math.floor(YEAR / size)),
    shop: pick(SHOPS),
    price: below(400) / 4,
  }));
  const customers = Array.from({ length: CUSTOMERS }, (_, customer) => ({ customer, city: `city${below(50)}` }));
  return { sales, prices, customers };
}

const typed = (type: string, names: string[]) => Object.fromEntries(names.map((name) => [name, type]));
const quoted = (names: string[]): string => names.map((name) => `'${name}'`).join(', ');

export const cases: Cases = async ({ size, load }) => {
  const rows = dataOf(size);
  const tables = { sales: table(rows.sales), customers: table(rows.customers) };
  const sales = arqueroFrom(rows.sales);
  const customers = arqueroFrom(rows.customers);
  const texts = typed('VARCHAR', ['region', 'shop', 'month', 'product']);
  await load('sales', { time: 'TIMESTAMP', ...texts, customer: 'INTEGER', ...typed('DOUBLE', MEASURES) }, rows.sales);
  await load('prices', { time: 'TIMESTAMP', shop: 'VARCHAR', price: 'DOUBLE' }, rows.prices);
  await load('customers', { customer: 'INTEGER', city: 'VARCHAR' }, rows.customers);

  const onBoth = (name: string, query, rivals: Partial<Case>): Case[] =>
    Object.entries({ rows, table: tables }).map(([source, data]) => ({
      name: `${name}, from ${source}`,
      quern: () => query(from<unknown>(data.sales), data).toArray(),
      ...rivals,
    }));
  /** Where a cell has no rows, Quern's sum is 0 and the others' is missing. */
  const withoutZeros = (result) =>
    result.map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value)));
  const pivot = (field: string, values: string[]): Case[] =>
    onBoth(`pivot into ${values.length} fields`, (query) => query.groupBy('shop').pivot(field, values, sum('amount')), {
      arquero: () =>
        sales
          .groupby('shop')
          .pivot(field, { amount: op.sum('amount') })
          .objects(),
      duckdb: `PIVOT sales ON ${field} IN (${quoted(values)}) USING sum(amount) GROUP BY shop`,
      comparable: withoutZeros,
    });
  const into = { name: 'measure', value: 'value' };

  const asOf = (name: string, data: Pick<typeof rows, 'sales' | 'prices'>, suffix: string): Case[] =>
    Object.entries({ rows: data, table: { sales: table(data.sales), prices: table(data.prices) } }).map(
      ([source, sides]) => ({
        name: `asOfJoin of two inputs ${name}, from ${source}`,
        quern: () =>
          from(sides.sales)
            .asOfJoin(sides.prices, { on: 'shop', at: 'time', select: ['price'] })
            .aggregate({ total: sum('price') })
            .toArray(),
        duckdb: `SELECT sum(price) AS total FROM sales${suffix} ASOF LEFT JOIN prices${suffix} USING (shop, time)`,
      }),
    );
  // A log is written in the order of time, and so lies in memory in that order.
  const asLog = <Row extends { time: Date }>(given: Row[]): Row[] =>
    from(given)
      .orderBy((row) => row.time)
      .map((row) => ({ ...row, time: new Date(row.time) }))
      .toArray();
  const logs = { sales: asLog(rows.sales), prices: asLog(rows.prices) };
  await load('sales_log', { time: 'TIMESTAMP', shop: 'VARCHAR' }, logs.sales);
  await load('prices_log', { time: 'TIMESTAMP', shop: 'VARCHAR', price: 'DOUBLE' }, logs.prices);

  return [
    ...pivot('month', MONTHS),
    ...pivot('product', PRODUCTS),
    ...onBoth(
      'unpivot 4 fields, and total them',
      (query) =>
        query
          .unpivot(MEASURES, into)
          .groupBy('region', 'measure')
          .aggregate({ total: sum('value') }),
      {
        arquero: () =>
          sales
            .select('region', MEASURES)
            .fold(MEASURES, { as: ['measure', 'value'] })
            .groupby('region', 'measure')
            .rollup({ total: op.sum('value') })
            .objects(),
        duckdb: `SELECT region, measure, sum(value) AS total
          FROM (UNPIVOT sales ON ${MEASURES} INTO NAME measure VALUE value) GROUP BY ALL`,
      },
    ),
    ...onBoth(
      'unpivot 2 fields into rows',
      (query) => query.select('shop', 'tax', 'fee').unpivot(['tax', 'fee'], into),
      {
        arquero: () =>
          sales
            .select('shop', 'tax', 'fee')
            .fold(['tax', 'fee'], { as: ['measure', 'value'] })
            .objects(),
        comparable: (result) => from(result as { value: number }[]).sum('value'),
      },
    ),
    ...onBoth(
      'rollup of 2 keys',
      (query) => query.groupBy('region', 'shop').rollup({ n: count(), total: sum('amount') }),
      {
        duckdb: `SELECT region, shop, 2 - bit_count(grouping(region, shop)) AS level, count(*) AS n, sum(amount) AS total
        FROM sales GROUP BY ROLLUP (region, shop)`,
      },
    ),
    ...onBoth(
      'join with select, and total',
      (query, data) =>
        query
          .join(data.customers, { on: 'customer', select: ['city'] })
          .groupBy('city')
          .aggregate({ total: sum('amount') }),
      {
        arquero: () =>
          sales
            .select('customer', 'amount')
            .join(customers, 'customer')
            .groupby('city')
            .rollup({ total: op.sum('amount') })
            .objects(),
        duckdb: 'SELECT city, sum(amount) AS total FROM sales JOIN customers USING (customer) GROUP BY city',
      },
    ),
    ...asOf('in no order', rows, ''),
    ...asOf('in order', logs, '_log'),
  ];
};
