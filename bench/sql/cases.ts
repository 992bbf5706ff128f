import { count, desc, sum } from 'quern';
import type { Database } from 'quern/sql';

/** The same statements fill both engines. */
export function setUp(schema: string, orders: number): string[] {
  const numbers = (total: number): string => `generate_series(1, ${total}) AS numbers (n)`;
  return [
    `CREATE SCHEMA ${schema}`,
    `CREATE TABLE ${schema}.customers AS
       SELECT CAST(n AS integer) AS id, 'region ' || n % 50 AS region FROM ${numbers(10_000)}`,
    `CREATE TABLE ${schema}.orders AS
       SELECT CAST(n AS integer) AS id, CAST(CAST(n AS bigint) * 7919 % 10000 + 1 AS integer) AS customer,
         CAST(CAST(n AS bigint) * 104729 % 4000 AS double precision) / 4 AS amount, CAST(n % 11 AS integer) AS items
       FROM ${numbers(orders)}`,
    `CREATE INDEX orders_id ON ${schema}.orders (id)`,
    `ANALYZE ${schema}.customers`,
    `ANALYZE ${schema}.orders`,
  ];
}

/** A query, and the SQL that one would write for it by hand. Both give the same rows. */
export interface Case {
  readonly name: string;
  readonly hasTarget?: true;
  readonly sql: string;
  readonly parameters: unknown[];
  quern(): Promise<object[]>;
}

/** Each query is built anew for each call, as an application would. */
export function casesFor(db: Database, schema: string): Case[] {
  const orders = () =>
    db.table([schema, 'orders'], { id: 'number', customer: 'number', amount: 'number', items: 'number' });
  const customers = () => db.table([schema, 'customers'], { id: 'number', region: 'string' });
  const byRegion = (chosen: ReturnType<typeof orders>) =>
    chosen
      .join(customers(), { on: { customer: 'id' }, as: 'buyer' })
      .groupBy({ region: ['buyer', 'region'] })
      .aggregate({ orders: count(), total: sum('amount') })
      .orderBy('region')
      .toArray();
  const byRegionSql = (condition: string): string => `
    SELECT c.region, CAST(count(*) AS integer) AS orders, sum(o.amount) AS total
    FROM ${schema}.orders AS o JOIN ${schema}.customers AS c ON c.id = o.customer
    WHERE ${condition} GROUP BY c.region ORDER BY c.region`;

  return [
    {
      name: 'where, join, group',
      hasTarget: true,
      sql: byRegionSql('o.amount > $1'),
      parameters: [250],
      quern: () => byRegion(orders().where('amount', '>', 250)),
    },
    {
      name: 'filter callback, join, group',
      hasTarget: true,
      sql: byRegionSql('o.amount * o.items > $1 AND o.items <> $2'),
      parameters: [500, 3],
      quern: () => byRegion(orders().filter((o) => o.amount * o.items > 500 && o.items !== 3)),
    },
    {
      name: 'top 10',
      sql: `SELECT * FROM ${schema}.orders ORDER BY amount DESC, id LIMIT 10`,
      parameters: [],
      quern: () => orders().orderBy(desc('amount'), 'id').limit(10).toArray(),
    },
    {
      name: 'fetch 100,000 rows',
      sql: `SELECT * FROM ${schema}.orders WHERE id <= $1 ORDER BY id`,
      parameters: [100_000],
      quern: () => orders().where('id', '<=', 100_000).orderBy('id').toArray(),
    },
    {
      name: 'one row by index',
      sql: `SELECT * FROM ${schema}.orders WHERE id = $1`,
      parameters: [4242],
      quern: () => orders().where('id', '=', 4242).toArray(),
    },
  ];
}
