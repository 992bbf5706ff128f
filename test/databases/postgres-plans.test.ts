import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { bind, count, desc, groupingBy } from 'quern';
import { postgres } from 'quern/sql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startPostgres } from './servers/postgres.js';

const server = process.env.QUERN_POSTGRES_URL ? undefined : await startPostgres();
const pool = new pg.Pool({ connectionString: server?.url ?? process.env.QUERN_POSTGRES_URL, max: 1 });
const schema = `quern_${randomBytes(4).toString('hex')}`;
const db = postgres(pool);

// The server sends the plan of each statement that it runs, with the rows that each node read.
const plans: object[] = [];
pool.on('connect', (client) => {
  client.on('notice', ({ message }) => message.includes('plan:') && plans.push(JSON.parse(message.split('plan:')[1])));
});

beforeAll(async () => {
  await pool.query(`
    CREATE EXTENSION IF NOT EXISTS citext;
    CREATE SCHEMA ${schema};
    SET search_path = ${schema}, public;
    CREATE TYPE status AS ENUM ('paid', 'new', 'disputed');
    CREATE TABLE orders AS
    SELECT n AS id, CAST(md5(CAST(n AS text)) AS uuid) AS key, n % 20000 AS customer,
      timestamptz '2024-01-01 00:00Z' + n / 4 * interval '1 minute' + (4 - n % 4) * interval '100 microseconds' AS created,
      date '1000-01-01' + n / 10 AS day, CAST(CAST(n AS bigint) * 7919 % 500000 / 100.0 AS numeric(10, 2)) AS total,
      CAST(CASE WHEN n % 25000 = 0 THEN 'disputed' WHEN n % 2 = 0 THEN 'paid' ELSE 'new' END AS status) AS status,
      CAST('User' || n || '@example.com' AS citext) AS email, CAST('c' || n AS char(8)) AS code
    FROM generate_series(1, 500000) AS n;
    CREATE TABLE items AS SELECT n AS id, (n + 1) / 2 AS order_id FROM generate_series(1, 1000000) AS n;
    CREATE INDEX ON items (order_id);
    ${['id', 'key', 'customer', 'created, id', 'day, id', 'total', 'status', 'email', 'code']
      .map((columns) => `CREATE INDEX ON orders (${columns});`)
      .join('\n')}
    ANALYZE orders, items;
    LOAD 'auto_explain';
    SET auto_explain.log_min_duration = 0;
    SET auto_explain.log_analyze = on;
    SET auto_explain.log_format = json;
    SET auto_explain.log_level = notice`);
}, 180_000);

afterAll(async () => {
  await pool.query(`DROP SCHEMA ${schema} CASCADE`);
  await pool.on('error', () => {}).end();
  await server?.stop();
});

function rowsRead(node): number {
  const isScan = ['orders', 'items'].includes(node['Relation Name']) || node['Node Type'] === 'Bitmap Index Scan';
  const seen = node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0);
  return (node.Plans ?? []).reduce((sum, child) => sum + rowsRead(child), isScan ? seen * node['Actual Loops'] : 0);
}

async function measured(run: () => Promise<unknown>) {
  plans.length = 0;
  const result = await run();
  return { result, read: plans.reduce((sum, { Plan }) => sum + rowsRead(Plan), 0) };
}

const idsOf = async (clauses: string) =>
  (await pool.query(`SELECT id FROM orders ${clauses}`)).rows.map(({ id }) => id);

const orders = db.table([schema, 'orders'], {
  id: 'number',
  key: 'string',
  customer: 'number',
  created: 'date',
  day: 'date',
  total: 'number',
  status: 'string',
  email: 'string',
  code: 'string',
});
const items = db.table([schema, 'items'], { id: 'number', order_id: 'number' });

const latest = (rows, column = 'created') => rows.orderBy(desc(column), desc('id')).limit(20);
const beyond = (column, value, id) => ({
  or: [
    [column, '<', value],
    {
      and: [
        [column, '=', value],
        ['id', '<', id],
      ],
    },
  ],
});
const downFrom = (id) => Array.from({ length: 20 }, (_, index) => id - index);
const createdOf = (id) => new Date(Date.UTC(2024, 0, 1) + Math.floor(id / 4) * 60_000);
const dayOf = (id) => new Date(Date.UTC(1000, 0, 1 + Math.floor(id / 10)));
const KEY_OF_1 = 'c4ca4238-a0b9-2382-0dcc-509a6f75849b';

describe('everyday queries on 500,000 orders read few rows', () => {
  const olderInCallback = bind({ at: createdOf(250_002), id: 250_002 }, (o, { at, id }) => {
    return o.created.getTime() < at.getTime() || (o.created.getTime() === at.getTime() && o.id < id);
  });
  const days = Array.from({ length: 25 }, (_, index) => dayOf(10_000 * (index + 1)));

  // Within a millisecond the stored times run against the ids, so sorting by the bare column would show.
  it.each([
    ['the latest 20', latest(orders), downFrom(500_000)],
    ['the earliest, after a skip', orders.orderBy('created', 'id').skip(4).limit(2), [5, 6]],
    ['a keyset page', latest(orders.where(beyond('created', createdOf(250_002), 250_002))), downFrom(250_001)],
    ['the last keyset page', latest(orders.where(beyond('created', createdOf(3), 3))), [2, 1]],
    ['a keyset page in a callback', latest(orders.filter(olderInCallback)), downFrom(250_001)],
    [
      'the latest of a customer',
      latest(orders.where('customer', '=', 7)),
      'WHERE customer = 7 ORDER BY id DESC LIMIT 20',
    ],
    ['the latest by a date', latest(orders, 'day'), downFrom(500_000)],
    ['a keyset page by a date', latest(orders.where(beyond('day', dayOf(250_005), 250_005)), 'day'), downFrom(250_004)],
    ['the last by a uuid', latest(orders, 'key'), 'ORDER BY key DESC LIMIT 20'],
    [
      'a keyset page by a uuid',
      latest(orders.where('key', '<', KEY_OF_1), 'key'),
      `WHERE key < '${KEY_OF_1}' ORDER BY key DESC LIMIT 20`,
    ],
    ['the largest by a numeric', latest(orders, 'total'), 'ORDER BY total DESC LIMIT 20'],
    ['the smallest by a numeric', orders.orderBy('total', 'id').limit(20), 'ORDER BY total LIMIT 20'],
    ['= on a numeric', orders.where('total', '=', 79.19), [1]],
    ['> on a numeric', orders.where('total', '>', 4999.9).orderBy('total'), 'WHERE total > 4999.9 ORDER BY total'],
    [
      'in on dates',
      orders.where('day', 'in', days).orderBy('id'),
      'WHERE id % 10000 < 10 AND id BETWEEN 10000 AND 250009 ORDER BY id',
    ],
    [
      'in on times',
      orders.where('created', 'in', [createdOf(8), createdOf(500_000)]).orderBy('id'),
      [8, 9, 10, 11, 500_000],
    ],
    ['a join with an array', orders.join([{ id: 7 }, { id: 9 }], { on: { id: 'id' }, as: 'o' }).orderBy('id'), [7, 9]],
    ['= on a uuid', orders.where('key', '=', KEY_OF_1), [1]],
    ['= on a uuid, with other text', orders.where('key', 'in', ['none', KEY_OF_1.toUpperCase()]), []],
    ['= on an enum', orders.where('status', '=', 'disputed').orderBy('id'), "WHERE status = 'disputed' ORDER BY id"],
    ['= on citext', orders.where('email', '=', 'User7@example.com'), [7]],
    ['= on citext, in another case', orders.where('email', '=', 'user7@example.com'), []],
    ['= on char(n)', orders.where('code', '=', 'c7'), [7]],
  ])('%s', async (_, query, expected) => {
    const { result, read } = await measured(() => query.toArray());
    expect(result.map(({ id }) => id)).toEqual(typeof expected === 'string' ? await idsOf(expected) : expected);
    expect(read).toBeLessThan(600);
  });

  it.each([
    ['min of an id', () => orders.min('id'), 1],
    ['max of an id', () => orders.max('id'), 500_000],
    ['min of a time', () => orders.min('created'), createdOf(1)],
    ['max of a time', () => orders.max('created'), createdOf(500_000)],
    ['min of a numeric', () => orders.min('total'), 0],
    [
      'a page with its total',
      () =>
        orders.where('customer', '=', 7).orderBy(desc('created'), desc('id')).map('id').page({ offset: 1, limit: 2 }),
      { rows: [460_007, 440_007], total: 25 },
    ],
  ])('%s', async (_, run, expected) => {
    const { result, read } = await measured(run);
    expect(result).toEqual(expected);
    expect(read).toBeLessThan(600);
  });

  const withItems = (rows) => rows.groupJoin(items, { on: { id: 'order_id' }, as: 'items' });
  it.each([
    ['after', withItems(latest(orders))],
    ['before', latest(withItems(orders))],
  ])('a groupJoin %s taking the latest 20', async (_, query) => {
    const { result, read } = await measured(() => query.toArray());
    expect(result.map((order) => order.items.map(({ id }) => id).sort())).toEqual(
      downFrom(500_000).map((id) => [2 * id - 1, 2 * id].sort()),
    );
    expect(read).toBeLessThan(600);
  });
});

it("reads a page's own rows by the index, though its total counts them all", async () => {
  const { result, read } = await measured(() =>
    orders.orderBy(desc('created'), desc('id')).page({ offset: 20, limit: 20 }),
  );
  expect(result.rows.map(({ id }) => id)).toEqual(downFrom(499_980));
  expect(read).toBeGreaterThan(499_000);
  expect(read).toBeLessThan(501_000);
});

it('groups in the database for groupingBy', async () => {
  const { result } = await measured(() => orders.collect(groupingBy('status', count())));
  expect(Object.fromEntries(result)).toEqual({ new: 250_000, paid: 249_980, disputed: 20 });
  expect(plans.at(-1).Plan['Actual Rows']).toBe(3);
});

it("fails once inside a transaction after a column's type has changed, and then has the new one", async () => {
  await pool.query('CREATE TABLE altered AS SELECT 7 AS n');
  const client = await pool.connect();
  const large = () => postgres(client).table([schema, 'altered'], { n: 'number' }).where('n', '>', 5).count();
  try {
    expect(await large()).toBe(1);
    await client.query("ALTER TABLE altered ALTER n TYPE float8 USING 'NaN'");
    await client.query('BEGIN');
    await expect(large()).rejects.toMatchObject({ code: 'DATABASE_ERROR' });
    await client.query('ROLLBACK; BEGIN');
    expect(await large()).toBe(0);
  } finally {
    await client.query('ROLLBACK');
    client.release();
  }
});
