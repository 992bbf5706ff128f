import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import pg from 'pg';
import postgresJs from 'postgres';
import { postgres } from 'quern/sql';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { startPostgres } from './servers/postgres.js';
import { startTlsProxy } from './servers/tls-proxy.js';

const server = process.env.QUERN_POSTGRES_URL ? undefined : await startPostgres();
const connectionString = String(server?.url ?? process.env.QUERN_POSTGRES_URL);
const url = new URL(connectionString);
const login = { user: url.username, password: decodeURIComponent(url.password), database: url.pathname.slice(1) };
const admin = new pg.Pool({ connectionString });
const schema = `quern_${randomBytes(4).toString('hex')}`;
const MANY = 100_000;

await admin.query(`
  CREATE SCHEMA ${schema};
  CREATE VIEW ${schema}.many AS SELECT generate_series(1, ${MANY}) AS n;
  CREATE VIEW ${schema}.endless AS SELECT generate_series(1, 1000000000000) AS n;
  CREATE VIEW ${schema}.wide AS SELECT generate_series(1, 1000000000000) AS n, repeat('x', 200000) AS text;
  CREATE TABLE ${schema}.digits AS SELECT 1234567890123456 AS id, 1 / CAST(3 AS float8) AS third;
  CREATE TABLE ${schema}.notes (n integer)`);

afterAll(async () => {
  await admin.query(`DROP SCHEMA ${schema} CASCADE`);
  await admin.on('error', () => {}).end();
  await server?.stop();
});

const table = (connection, name) => postgres(connection).table([schema, name], { n: 'number' });
const wide = (connection) => postgres(connection).table([schema, 'wide'], { n: 'number', text: 'string' });
const addNote = `INSERT INTO ${schema}.notes VALUES (1)`;

async function running() {
  const sql = "SELECT pid FROM pg_stat_activity WHERE state = 'active' AND pid <> pg_backend_pid() AND query LIKE $1";
  return (await admin.query(sql, [`%${schema}%`])).rowCount;
}
const expectRunning = (count) => expect.poll(running, { timeout: 10_000 }).toBe(count);

async function abortInMidQuery(connection) {
  const controller = new AbortController();
  const total = table(connection, 'endless').options({ signal: controller.signal }).count();
  await expectRunning(1);
  await sleep(50);
  controller.abort('enough');
  await expect(total).rejects.toBe('enough');
}

function newPool(options = {}) {
  const pool = new pg.Pool({ max: 1, ...('host' in options ? login : { connectionString }), ...options });
  const counts = { connects: 0 };
  pool.on('connect', () => counts.connects++).on('error', () => {});
  onTestFinished(() => pool.end());
  return Object.assign(pool, { counts });
}

async function newClient(options = {}) {
  const client = new pg.Client({ ...('host' in options ? login : { connectionString }), ...options });
  await client.on('error', () => {}).connect();
  onTestFinished(async () => {
    await client.end();
    await admin.query(`TRUNCATE ${schema}.notes`);
  });
  return client;
}

function newSql(options = {}) {
  const sql = postgresJs(connectionString, options);
  onTestFinished(async () => {
    await sql.end();
    await admin.query(`TRUNCATE ${schema}.notes`);
  });
  return sql;
}

/** Runs `inner` at the first row of a result of many pages, and then reads that to its end. */
async function inLoop(connection, inner) {
  let [count, result] = [0, undefined];
  for await (const _ of table(connection, 'many')) {
    if (count++ === 0) result = await inner();
  }
  expect(count).toBe(MANY);
  return result;
}

describe('a pg pool', () => {
  it('frees its only client for a query inside a loop', async () => {
    const pool = newPool();
    expect(await inLoop(pool, () => table(pool, 'many').count())).toBe(MANY);
    expect(await inLoop(pool, async () => (await pool.query('SELECT 7 AS n')).rows)).toEqual([{ n: 7 }]);
  });

  it("does not let the process exit while a query inside a loop waits for the pool's time-out", async () => {
    const script = `
      import pg from 'pg';
      import { postgres } from './src/sql/index.ts';
      const pool = new pg.Pool({ connectionString: process.env.SERVER, max: 1, connectionTimeoutMillis: 2000 });
      async function main() {
        for await (const _ of postgres(pool).table(['${schema}', 'wide'], { text: 'string' })) {
          await pool.query('SELECT 1');
        }
      }
      main().catch((error) => console.log(error.message)).finally(() => pool.end());`;
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['--import=tsx', '--max-old-space-size=256', '--input-type=module', '--eval', script],
      { env: { ...process.env, SERVER: connectionString }, timeout: 60_000 },
    );
    expect(stdout).toMatch(/timeout exceeded/);
  }, 120_000);

  it('warns when a result is too large to make way', async () => {
    const warnings = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warnings.mockRestore());
    const pool = newPool();
    let waiting: Promise<number>;
    for await (const _ of wide(pool)) {
      waiting = table(pool, 'many').count();
      await expect
        .poll(() => warnings.mock.calls[0]?.[1], { timeout: 20_000 })
        .toMatchObject({ code: 'QUERN_POOL_FULL' });
      break;
    }
    expect(await waiting).toBe(MANY);
  });

  it('reads few bytes ahead of a paused reader of wide rows', async () => {
    const pool = newPool();
    let socket: Socket;
    pool.on('connect', (client) => {
      socket = client.connection.stream;
    });
    for await (const _ of wide(pool)) {
      await sleep(500);
      expect(socket.bytesRead).toBeLessThan(2_000_000);
      break;
    }
  });

  it('works with pipeline: true', async () => {
    const pool = newPool({ pipeline: true });
    expect(await table(pool, 'many').local().count()).toBe(MANY);
    expect(await table(pool, 'endless').local().first()).toEqual({ n: 1 });
    await expect(table(pool, 'absent').count()).rejects.toThrow(/absent/);
    await abortInMidQuery(pool);
    expect(await table(pool, 'many').count()).toBe(MANY);
    expect(pool.counts.connects).toBe(1);
  });

  it.each([false, true])('cancels on the server at the query_timeout (pipeline: %s)', async (pipeline) => {
    const pool = newPool({ query_timeout: 500, pipeline });
    await expect(table(pool, 'endless').count()).rejects.toThrow(/timeout/);
    await expectRunning(0);

    const rows = table(pool, 'endless')[Symbol.asyncIterator]();
    await rows.next();
    await expectRunning(0);
    const readRest = async () => {
      while (!(await rows.next()).done);
    };
    await expect(readRest()).rejects.toThrow(/timeout/);
    expect(await table(pool, 'many').first()).toEqual({ n: 1 });
  });

  it('cancels in TLS, and keeps the connection', async () => {
    const proxy = await startTlsProxy(url);
    onTestFinished(proxy.stop);
    const pool = newPool({ host: '127.0.0.1', port: proxy.port, ssl: { ca: proxy.ca } });
    for (let round = 0; round < 3; round++) expect(await table(pool, 'endless').local().first()).toEqual({ n: 1 });
    await abortInMidQuery(pool);
    await expectRunning(0);
    expect(await table(pool, 'many').count()).toBe(MANY);
    expect(pool.counts.connects).toBe(1);
    expect(proxy.seen.clear).toBe(0);
    expect(proxy.seen.encrypted).toBeGreaterThan(4);
  });

  /** Settings whose `host` and `port` name a gateway that only counts, while their `stream` goes to the server. */
  async function tunnelled() {
    const decoy = await startTlsProxy(url);
    onTestFinished(decoy.stop);
    function stream() {
      const socket = new Socket();
      const connect = () => Socket.prototype.connect.call(socket, Number(url.port || 5432), url.hostname);
      return Object.assign(socket, { connect });
    }
    return { options: { host: '127.0.0.1', port: decoy.port, stream }, seen: decoy.seen };
  }

  it('cancels through its stream option', async () => {
    const { options, seen } = await tunnelled();
    await abortInMidQuery(newPool(options));
    await expectRunning(0);
    expect(seen).toEqual({ encrypted: 0, clear: 0 });
  });

  it("sends no cancel for a client whose stream it cannot make again, and reads the result's rest", async () => {
    const { options, seen } = await tunnelled();
    const client = await newClient(options);
    expect(await table(client, 'many').local().first()).toEqual({ n: 1 });
    expect(await table(client, 'many').count()).toBe(MANY);
    expect(seen).toEqual({ encrypted: 0, clear: 0 });
  });
});

describe.each([false, true])('a pg client (pipeline: %s)', (pipeline) => {
  const committedNotes = () => table(admin, 'notes').count();

  it('runs in its transaction, and is never released', async () => {
    const pool = newPool({ pipeline });
    const client = await pool.connect();
    const release = vi.spyOn(client, 'release');
    await client.query(`BEGIN; ${addNote}`);
    expect([await table(client, 'notes').count(), await committedNotes()]).toEqual([1, 0]);
    await client.query('ROLLBACK');
    expect(await table(client, 'notes').count()).toBe(0);
    expect(release).not.toHaveBeenCalled();
    client.release();
  });

  it('keeps the transaction through early exits', async () => {
    const client = await newClient({ pipeline });
    await client.query('BEGIN');
    for (const name of ['endless', 'many', 'endless', 'many']) {
      for await (const _ of table(client, name)) break;
      await client.query(addNote);
    }
    expect((await client.query('COMMIT')).command).toBe('COMMIT');
    expect(await committedNotes()).toBe(4);
  });

  it.each(['BEGIN', 'SELECT'])('stays usable after an abort (after %s)', async (first) => {
    const client = await newClient({ pipeline });
    await client.query(`${first}; ${addNote}`);
    await abortInMidQuery(client);
    // In a pipeline only Quern's own queries wait until the cancel is undone.
    if (pipeline) await table(client, 'notes').count();
    await client.query(addNote);
    await client.query('COMMIT');
    expect(await committedNotes()).toBe(2);
  });

  it.each(['BEGIN', 'SELECT'])('runs a query inside a loop (after %s)', async (first) => {
    const client = await newClient({ pipeline });
    await client.query(first);
    await inLoop(client, () => client.query(addNote));
    expect(await inLoop(client, () => table(client, 'notes').count())).toBe(1);
    expect(await Promise.all([1, 2, 3].map(() => table(client, 'many').local().count()))).toEqual([MANY, MANY, MANY]);
  });

  it('stops a result that is too large to make way, and says so', async () => {
    const client = await newClient({ pipeline });
    await client.query(`BEGIN; ${addNote}`);
    const loop = async () => {
      for await (const _ of wide(client)) expect(await table(client, 'notes').count()).toBe(1);
    };
    await expect(loop()).rejects.toMatchObject({
      code: 'DATABASE_ERROR',
      message: expect.stringMatching(/a client of its own/),
    });
    expect((await client.query('COMMIT')).command).toBe('COMMIT');
  });

  it('fails the transaction with a failed query, as any does', async () => {
    const client = await newClient({ pipeline });
    await client.query('BEGIN');
    await expect(table(client, 'absent').count()).rejects.toThrow(/absent/);
    expect((await client.query('COMMIT')).command).toBe('ROLLBACK');
    expect(await table(client, 'notes').count()).toBe(0);
  });

  it('rejects when it is not connected', async () => {
    const client = new pg.Client({ connectionString, pipeline });
    await expect(table(client, 'notes').count()).rejects.toThrow(/client\.connect\(\)/);
    await client.connect();
    expect(await table(client, 'notes').count()).toBe(0);
    await client.end();
    await expect(table(client, 'notes').count()).rejects.toThrow(/not queryable/);
  });
});

it("keeps a transaction when the caller's own query waits behind a result that is stopped", async () => {
  const client = await newClient();
  await client.query('BEGIN');
  const loop = async () => {
    for await (const _ of wide(client)) await client.query(addNote);
  };
  await expect(loop()).rejects.toThrow(/a client of its own/);
  expect((await client.query('COMMIT')).command).toBe('COMMIT');
});

describe('postgres.js', () => {
  const reserving = async (sql, use) => {
    const reserved = await sql.reserve();
    await use(reserved).finally(() => reserved.release());
  };
  const KINDS = [
    ['sql', (sql, use) => use(sql)],
    ['a transaction', (sql, use) => sql.begin(use)],
    ['a reserved connection', reserving],
  ] as const;

  it.each(KINDS)('runs a query inside a loop on %s', (_, within) =>
    within(newSql({ max: 1 }), async (sql) => {
      await inLoop(sql, () => sql.unsafe(addNote));
      expect(await inLoop(sql, () => table(sql, 'notes').count())).toBe(1);
    }),
  );

  it.each(KINDS)("is not changed by the application's settings on %s", (_, within) => {
    const settings = {
      connection: { extra_float_digits: 0 },
      transform: { ...postgresJs.camel, value: () => 'changed' },
      types: { float: { to: 701, from: [701], serialize: () => '0', parse: () => 0 } },
    };
    return within(newSql(settings), async (sql) => {
      const digits = postgres(sql).table([schema, 'digits'], { id: 'number', third: 'number' });
      expect(await digits.where('third', '<', 0.5).first()).toEqual({ id: 1234567890123456, third: 1 / 3 });
    });
  });

  it('runs in a transaction, and keeps it through an early exit and an abort', async () => {
    await newSql().begin(async (sql) => {
      await sql.unsafe(addNote);
      expect([await table(sql, 'notes').count(), await table(admin, 'notes').count()]).toEqual([1, 0]);
      for await (const _ of table(sql, 'endless')) break;
      const aborted = table(sql, 'endless').options({ signal: AbortSignal.timeout(100) });
      await expect(aborted.local().count()).rejects.toMatchObject({ name: 'TimeoutError' });
      await sql.savepoint((inner) => table(inner, 'many').count());
      expect(await sql`SELECT FROM pg_cursors WHERE name LIKE 'quern%'`).toHaveLength(0);
    });
    expect(await table(admin, 'notes').count()).toBe(1);
  });

  it('cancels on the server', async () => {
    const sql = newSql({ max: 1 });
    await abortInMidQuery(sql);
    await expectRunning(0);
    expect(await table(sql, 'many').count()).toBe(MANY);
  });
});
