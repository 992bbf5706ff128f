import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { desc } from 'quern';
import { postgres, toSql } from 'quern/sql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engineTests } from '../sql/suite/index.js';
import { startPostgres } from './servers/postgres.js';

const server = process.env.QUERN_POSTGRES_URL ? undefined : await startPostgres();
const connectionString = server?.url ?? process.env.QUERN_POSTGRES_URL;
const pool = new pg.Pool({ connectionString });
const db = postgres(pool);
const schema = `quern_${randomBytes(4).toString('hex')}`;

afterAll(async () => {
  // The pool ends before its sockets do, so they may still hear that the server is going.
  await pool.on('error', () => {}).end();
  await server?.stop();
});

engineTests({
  name: 'PostgreSQL',
  db,
  schema,
  run: (sql) => pool.query(sql),
  numbers: (count) => `SELECT generate_series(1, ${count}) AS n`,
  pipelines: 600,
});

describe('indexes', () => {
  const events = db.table([schema, 'events'], { id: 'number', name: 'string', key: 'string', at: 'date', day: 'date' });

  beforeAll(async () => {
    await pool.query(`
      CREATE TABLE ${schema}.events AS
      SELECT n AS id, CAST('event ' || n AS varchar(20)) AS name, CAST(md5(CAST(n AS text)) AS uuid) AS key,
        to_timestamp(n * 60) AS at, DATE '1970-01-01' + n AS day
      FROM generate_series(1, 50000) AS n`);
    for (const column of ['id', 'name', 'key', 'at', 'day'])
      await pool.query(`CREATE INDEX ON ${schema}.events (${column})`);
    await pool.query(`ANALYZE ${schema}.events`);
  });

  it.each([
    ['id', events.where('id', '=', 7), 1],
    ['id', events.where('id', 'between', [10, 19]), 10],
    [
      'id',
      events.where(
        'id',
        'in',
        Array.from({ length: 30 }, (_, index) => index + 1),
      ),
      30,
    ],
    ['id', events.filter((r) => r.id > 49_990), 10],
    ['id', events.orderBy('id').limit(3), 3],
    ['id', events.orderBy(desc('id')).limit(3), 3],
    ['name', events.where('name', '=', 'event 7'), 1],
    ['key', events.where('key', '=', 'c4ca4238-a0b9-2382-0dcc-509a6f75849b'), 1],
    ['at', events.where('at', '<', new Date(600_000)), 9],
    ['at', events.orderBy(desc('at')).limit(3), 3],
    ['day', events.where('day', '=', new Date('1970-02-01')), 1],
  ])('uses the one on %s (%#)', async (column, query, rows) => {
    expect(await query.toArray()).toHaveLength(rows);
    const { sql, parameters } = toSql(query);
    const plan = await pool.query(`EXPLAIN ${sql}`, parameters);
    expect(plan.rows.map((row) => row['QUERY PLAN']).join('\n')).toContain(`events_${column}_idx`);
  });
});

it('checks a domain as the type that it is over', async () => {
  await pool.query(`
    CREATE DOMAIN ${schema}.code AS text;
    CREATE DOMAIN ${schema}.serial_number AS bigint NOT NULL;
    CREATE TABLE ${schema}.parts (code ${schema}.code, serial ${schema}.serial_number);
    INSERT INTO ${schema}.parts VALUES ('10', 9007199254740993)`);
  const first = (columns) => db.table([schema, 'parts'], columns).first();
  expect(await first({ code: 'string', serial: 'bigint' })).toEqual({ code: '10', serial: 9007199254740993n });
  await expect(first({ code: 'number' })).rejects.toThrow("has the type text. Declare it as 'string'");
  await expect(first({ serial: 'number' })).rejects.toThrow("a number would round. Declare it as 'bigint'");
});

it('loses no digits in a session that prints doubles short, and leaves that setting alone', async () => {
  const short = new pg.Pool({ connectionString, max: 1, options: '-c extra_float_digits=0' });
  await short.query(`CREATE TABLE ${schema}.digits AS SELECT 1234567890123456 AS id, 1 / CAST(3 AS float8) AS third`);
  const digits = postgres(short).table([schema, 'digits'], { id: 'number', third: 'number' });
  expect(await digits.first()).toEqual({ id: 1234567890123456, third: 1 / 3 });
  expect((await short.query('SHOW extra_float_digits')).rows).toEqual([{ extra_float_digits: '0' }]);
  await short.end();
});

describe('the pool', () => {
  const endlessIn = (database) => database.table([schema, 'endless'], { n: 'number' });
  const running = async () => {
    const sql = "SELECT pid FROM pg_stat_activity WHERE state = 'active' AND pid <> pg_backend_pid() AND query LIKE $1";
    return (await pool.query(sql, [`%${schema}%endless%`])).rows;
  };

  it('gets its only client back, and the server stops, after an exit or an abort', async () => {
    const small = new pg.Pool({ connectionString, max: 1 });
    const endless = endlessIn(postgres(small));
    expect(await endless.local().first()).toEqual({ n: 1 });

    await expect.poll(running, { timeout: 10_000 }).toEqual([]);

    const controller = new AbortController();
    const total = endless.options({ signal: controller.signal }).count();
    await expect.poll(running, { timeout: 10_000 }).toHaveLength(1);
    controller.abort(new Error('enough'));
    await expect(total).rejects.toThrow('enough');
    await expect.poll(running, { timeout: 10_000 }).toEqual([]);
    expect(await endless.first()).toEqual({ n: 1 });
    await small.end();
  });

  it('reuses a client whose query has finished', async () => {
    const small = new pg.Pool({ connectionString, max: 1 });
    let connects = 0;
    small.on('connect', () => connects++);
    const people = postgres(small).table([schema, 'people'], { id: 'number' });
    for (let round = 0; round < 20; round++) await people.first();
    expect(connects).toBe(1);
    await small.end();
  });

  it("leaves no timer behind for the pool's query_timeout", async () => {
    const timed = new pg.Pool({ connectionString, query_timeout: 60_000, idleTimeoutMillis: 0 });
    const people = postgres(timed).table([schema, 'people'], { id: 'number' });
    const timers = () => process.getActiveResourcesInfo().filter((name) => name === 'Timeout').length;
    const before = timers();
    for (let round = 0; round < 20; round++) await people.count();
    expect(timers()).toBeLessThan(before + 20);
    await timed.end();
  });

  it('rejects when the connection is lost in mid-stream', async () => {
    const reading = endlessIn(db)
      .local()
      .count()
      .catch((error) => error);
    await expect.poll(running, { timeout: 10_000 }).toHaveLength(1);
    await pool.query('SELECT pg_terminate_backend($1)', [(await running())[0].pid]);
    expect(await reading).toMatchObject({ code: 'DATABASE_ERROR', message: expect.stringMatching(/terminat/i) });
  });

  it('makes the server wait for a slow reader', async () => {
    for await (const _ of endlessIn(db)) {
      const waits = async () =>
        (await pool.query('SELECT wait_event FROM pg_stat_activity WHERE pid = $1', [(await running())[0].pid])).rows;
      await expect.poll(waits, { timeout: 10_000 }).toEqual([{ wait_event: 'ClientWrite' }]);
      break;
    }
  });
});
