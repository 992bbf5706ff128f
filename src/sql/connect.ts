import { badArgument } from '../query/arguments.js';
import { fromTable } from '../query/internal.js';
import type { AsyncQuery } from '../query/types/query.js';
import type { Columns, RowOfColumns } from '../values/columns.js';
import { type Database, databaseOf } from './database.js';
import { DUCKDB } from './dialects/duckdb.js';
import { POSTGRES } from './dialects/postgres.js';
import { TRINO } from './dialects/trino.js';
import { type DuckDBConnectionLike, DuckDBDriver } from './drivers/duckdb.js';
import { type PostgresConnection, postgresDriver } from './drivers/postgres.js';
import { TrinoDriver } from './drivers/trino.js';
import { checkTrinoOptions, type TrinoOptions } from './drivers/trino-options.js';
import { csvTable, parquetTable } from './duckdb-files.js';
import { SqlEngine } from './engine.js';
import { Session } from './session.js';

/**
 * DuckDB, which also queries files in place. They join with each other and with its tables.
 * @example const db: DuckDBDatabase = duckdb(connection);
 */
export interface DuckDBDatabase extends Database {
  /**
   * A query over CSV files with a header. `path` is a path, a glob pattern or an array of them.
   * @example db.csv('flights.csv', { origin: 'string', delay: 'number?' }, { delimiter: ';' })
   */
  csv<const C extends Columns>(
    path: string | readonly string[],
    columns: C,
    options?: { readonly delimiter?: string },
  ): AsyncQuery<RowOfColumns<C>>;
  /**
   * A query over Parquet files. `path` is a path, a glob pattern or an array of them.
   * @example db.parquet('flights/*.parquet', { origin: 'string', delay: 'number?' })
   */
  parquet<const C extends Columns>(path: string | readonly string[], columns: C): AsyncQuery<RowOfColumns<C>>;
}

/** One engine for each connection or pool, so that its tables can be joined however often it is wrapped. */
const engines = new WeakMap<object, SqlEngine>();

function engineOf(owner: object, createSession: () => Session): SqlEngine {
  const engine = engines.get(owner) ?? new SqlEngine(createSession());
  engines.set(owner, engine);
  return engine;
}

/**
 * Runs queries in DuckDB, on a connection from `@duckdb/node-api` 2.0 or later. Closing it is left to you. An abort
 * interrupts the whole connection, so run your own statements and transactions on another.
 * @example
 * const db = duckdb(await (await DuckDBInstance.create('flights.db')).connect());
 * await db.table('flights', { delay: 'number?' }).average('delay');
 */
export function duckdb(connection: DuckDBConnectionLike): DuckDBDatabase {
  if (typeof connection?.stream !== 'function' || typeof connection.interrupt !== 'function') {
    throw badArgument('duckdb', 'the connection', connection, 'Pass the result of `await instance.connect()`.');
  }
  const engine = engineOf(connection, () => new Session(DUCKDB, new DuckDBDriver(connection)));
  return {
    ...databaseOf(engine),
    csv: (path, columns, options) => fromTable(csvTable(engine, path, columns, options)),
    parquet: (path, columns) => fromTable(parquetTable(engine, path, columns)),
  };
}

/**
 * Runs queries in PostgreSQL. It takes a pool or a client from `pg`, the `sql` of postgres.js, or a PGlite. Given a
 * client or a transaction, queries run in that transaction. Releasing or ending any of them is left to you.
 * @example
 * const db = postgres(new pg.Pool({ connectionString }));
 * await db.table('users', { id: 'number', name: 'string' }).where('id', '=', 7).first();
 * @example await sql.begin((transaction) => postgres(transaction).table('users', { id: 'number' }).count());
 */
export function postgres(connection: PostgresConnection): Database {
  return databaseOf(engineOf(connection, () => new Session(POSTGRES, postgresDriver(connection))));
}

/**
 * Runs queries on a Trino cluster, over HTTP. It needs no driver.
 * @example
 * const db = trino({ server: 'http://localhost:8080', catalog: 'tpch', schema: 'tiny', user: 'ana' });
 * await db.table('orders', { totalprice: 'number' }).sum('totalprice');
 */
export function trino(options: TrinoOptions): Database {
  checkTrinoOptions(options);
  return databaseOf(new SqlEngine(new Session(TRINO, new TrinoDriver(options))));
}
