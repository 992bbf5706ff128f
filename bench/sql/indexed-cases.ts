import { desc } from 'quern';
import type { Database } from 'quern/sql';
import type { Case } from './cases.js';

/** An application's orders in PostgreSQL, with the indexes that one would make. */
export function setUpIndexed(schema: string, orders: number): string[] {
  return [
    `CREATE SCHEMA ${schema}`,
    `CREATE TABLE ${schema}.orders AS
       SELECT n AS id, CAST(md5(CAST(n AS text)) AS uuid) AS key, n % 20000 AS customer,
         timestamptz '2024-01-01 00:00Z' + n * interval '15 seconds' AS created, 'note ' || n AS note
       FROM generate_series(1, ${orders}) AS n`,
    `CREATE TABLE ${schema}.items AS SELECT n AS id, (n + 2) / 3 AS parent FROM generate_series(1, ${3 * orders}) AS n`,
    ...['id', 'key', 'customer', 'created, id'].map((columns) => `CREATE INDEX ON ${schema}.orders (${columns})`),
    `CREATE INDEX ON ${schema}.items (parent)`,
    `VACUUM ANALYZE ${schema}.orders, ${schema}.items`,
  ];
}

const KEY = 'c4ca4238-a0b9-2382-0dcc-509a6f75849b';
const LAST_SEEN = { id: 240_000, created: new Date(Date.UTC(2024, 0, 1) + 240_000 * 15_000) };

/** Pages and look-ups. Each query is built anew for each call, as an application would. */
export function indexedCasesFor(db: Database, schema: string): Case[] {
  const orders = () =>
    db.table([schema, 'orders'], { id: 'number', key: 'string', customer: 'number', created: 'date', note: 'string' });
  const items = () => db.table([schema, 'items'], { id: 'number', parent: 'number' });
  const latest = (rows: ReturnType<typeof orders>) => rows.orderBy(desc('created'), desc('id')).limit(20);
  const all = `SELECT * FROM ${schema}.orders`;
  const latestSql = 'ORDER BY created DESC, id DESC LIMIT 20';
  const { id, created } = LAST_SEEN;
  const ids = Array.from({ length: 50 }, (_, index) => 1 + index * 997);

  const cases: Case[] = [
    {
      name: 'one row by id',
      sql: `${all} WHERE id = $1`,
      parameters: [4242],
      quern: () => orders().where('id', '=', 4242).toArray(),
    },
    {
      name: 'one row by uuid',
      sql: `${all} WHERE key = $1`,
      parameters: [KEY],
      quern: () => orders().where('key', '=', KEY).toArray(),
    },
    {
      name: '50 rows by id',
      sql: `${all} WHERE id = ANY ($1) ORDER BY id`,
      parameters: [ids],
      quern: () => orders().where('id', 'in', ids).orderBy('id').toArray(),
    },
    {
      name: 'a keyset page by id',
      sql: `${all} WHERE id < $1 ORDER BY id DESC LIMIT 20`,
      parameters: [id],
      quern: () => orders().where('id', '<', id).orderBy(desc('id')).limit(20).toArray(),
    },
    { name: 'the latest 20', sql: `${all} ${latestSql}`, parameters: [], quern: () => latest(orders()).toArray() },
    {
      name: 'a keyset page by time',
      sql: `${all} WHERE (created, id) < ($1, $2) ${latestSql}`,
      parameters: [created, id],
      quern: () =>
        latest(
          orders().where({
            or: [
              ['created', '<', created],
              {
                and: [
                  ['created', '=', created],
                  ['id', '<', id],
                ],
              },
            ],
          }),
        ).toArray(),
    },
    {
      name: "a customer's latest 20",
      sql: `${all} WHERE customer = $1 ${latestSql}`,
      parameters: [7],
      quern: () => latest(orders().where('customer', '=', 7)).toArray(),
    },
    {
      name: 'the latest 20 with their items',
      sql: `SELECT o.*, (SELECT json_agg(i ORDER BY i.id) FROM ${schema}.items AS i WHERE i.parent = o.id) AS items
        FROM ${schema}.orders AS o ${latestSql}`,
      parameters: [],
      quern: () =>
        latest(orders())
          .groupJoin(items().orderBy('id'), { on: { id: 'parent' }, as: 'items' })
          .toArray(),
    },
  ];
  return cases.map((each) => ({ ...each, hasTarget: true }));
}
