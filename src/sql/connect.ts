import { badArgument } from '../query/arguments.js';
import { fromTable } from '../query/internal.js';
import type { AsyncQuery } from '../query/types/query.js';
import type { Columns, RowOfColumns } from '../values/columns.js';
import { type Database, databaseOf } from './database.js';
import { type DuckDBConnectionLike, DuckDBDriver } from './drivers/duckdb.js';
import { type PostgresConnection, postgresDriver } from './drivers/postgres.js';
import { type SqliteDatabaseLike, SqliteDriver } from './drivers/sqlite.js';
import { TrinoDriver } from './drivers/trino.js';
import { checkTrinoOptions, type TrinoOptions } from './drivers/trino-options.js';
import { DuckDBEngine } from './duckdb-engine.js';
import { csvTable, parquetTable } from './duckdb-files.js';
import { writeCsv, writeParquet } from './duckdb-writers.js';
import { SqlEngine } from './engine.js';
import { Session } from './session.js';
import { duckdbVendor } from './vendors/duckdb.js';
import { postgresVendor } from './vendors/postgres.js';
import { sqliteVendor } from './vendors/sqlite.js';
import { trinoVendor } from './vendors/trino.js';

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
  /**
   * Has DuckDB write a query's rows to a Parquet file, so that none passes through JavaScript. It gives their number.
   * The whole query must run on this connection.
   * @example await db.writeParquet(db.csv('flights.csv', columns).where('delay', '>', 60), 'late.parquet');
   */
  writeParquet<T extends object>(query: AsyncQuery<T>, path: string): Promise<number>;
  /**
   * The same for a CSV file with a header. Text that a spreadsheet would run gets an apostrophe in front, unless
   * `escapeFormulas` is `false`.
   * @example await db.writeCsv(late, 'late.csv', { delimiter: ';' });
   */
  writeCsv<T extends object>(
    query: AsyncQuery<T>,
    path: string,
    options?: { readonly delimiter?: string; readonly escapeFormulas?: boolean },
  ): Promise<number>;
}

/** One engine for each connection or pool, so that its tables can be joined however often it is wrapped. */
const engines = new WeakMap<object, SqlEngine>();

function engineOf<E extends SqlEngine>(owner: object, create: () => E): E {
  const engine = (engines.get(owner) as E | undefined) ?? create();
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
  const engine = engineOf(
    connection,
    () => new DuckDBEngine(new Session(duckdbVendor.dialect, new DuckDBDriver(connection))),
  );
  return {
    ...databaseOf(engine, duckdbVendor),
    csv: (path, columns, options) => fromTable(csvTable(engine, path, columns, options)),
    parquet: (path, columns) => fromTable(parquetTable(engine, path, columns)),
    writeParquet: (query, path) => writeParquet(engine, query, path),
    writeCsv: (query, path, options) => writeCsv(engine, query, path, options),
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
  const create = () => new SqlEngine(new Session(postgresVendor.dialect, postgresDriver(connection)));
  return databaseOf(engineOf(connection, create), postgresVendor);
}

/**
 * Runs queries in SQLite, on a database from better-sqlite3 or `node:sqlite`, and so in its transaction. It registers
 * functions whose names start with `quern_`. A date is stored as ISO 8601 text or as milliseconds. Closing is left to you.
 * @example
 * const db = sqlite(new DatabaseSync('shop.db'));
 * await db.table('orders', { id: 'number', created: 'date' }).orderBy(desc('created')).limit(20).toArray();
 */
export function sqlite(database: SqliteDatabaseLike): Database {
  const create = () => new SqlEngine(new Session(sqliteVendor.dialect, new SqliteDriver(database)));
  return databaseOf(engineOf(database, create), sqliteVendor);
}

/**
 * Runs queries on a Trino cluster, over HTTP. It needs no driver.
 * @example
 * const db = trino({ server: 'http://localhost:8080', catalog: 'tpch', schema: 'tiny', user: 'ana' });
 * await db.table('orders', { totalprice: 'number' }).sum('totalprice');
 */
export function trino(options: TrinoOptions): Database {
  checkTrinoOptions(options);
  return databaseOf(new SqlEngine(new Session(trinoVendor.dialect, new TrinoDriver(options))), trinoVendor);
}
