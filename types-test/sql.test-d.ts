import type { DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import type { PGlite, Transaction } from '@electric-sql/pglite';
import type BetterSqlite from 'better-sqlite3';
import type { Client, Pool, PoolClient } from 'pg';
import type { ReservedSql, Sql, TransactionSql } from 'postgres';
import { type AsyncQuery, type Columns, count } from 'quern';
import { type Database, duckdb, postgres, type SqlStatement, sqlite, toSql, trino } from 'quern/sql';
import { expectAssignable, expectType } from 'tsd';

// The drivers' own types fit, though Quern's do not import them.
declare const connection: DuckDBConnection;
declare const instance: DuckDBInstance;
declare const pool: Pool;
declare const client: Client;
const db = duckdb(connection);
expectAssignable<Database>(db);
expectType<Database>(postgres(pool));
// @ts-expect-error An instance is no connection.
duckdb(instance);
declare const others: PoolClient | Sql | Sql<{ big: bigint }> | TransactionSql | ReservedSql | PGlite | Transaction;
expectType<Database>(postgres(client));
expectType<Database>(postgres(others));
// @ts-expect-error A client must be awaited.
postgres(pool.connect());
// @ts-expect-error
postgres('postgres://localhost');
// @ts-expect-error
postgres(connection);

declare const file: BetterSqlite.Database;
expectType<Database>(sqlite(file));
// @ts-expect-error
sqlite('shop.db');
// @ts-expect-error
sqlite(connection);

const cluster = { server: 'http://localhost:8080', catalog: 'hive', schema: 'web', user: 'ana' };
expectType<Database>(trino({ ...cluster, auth: { token: 'abc' } }));
// @ts-expect-error
trino({ ...cluster, auth: 'abc' });

// The columns give the row's type.
const people = db.table(['hr', 'people'], { id: 'bigint', 'full name': 'string', age: 'number?', born: 'date' });
expectType<AsyncQuery<{ id: bigint; 'full name': string; age: number | undefined; born: Date }>>(people);
expectType<Promise<{ age: number | undefined; n: number }[]>>(
  people.groupBy('age').aggregate({ n: count() }).toArray(),
);
// @ts-expect-error
people.where('height', '>', 1);
// @ts-expect-error
db.table('people', { id: 'int' });
// @ts-expect-error
db.table('people');

// Only DuckDB reads files.
expectType<AsyncQuery<{ ok: boolean }>>(db.csv('a.csv', { ok: 'boolean' }, { delimiter: ';' }));
expectType<AsyncQuery<{ ok: boolean | undefined }>>(db.parquet(['a.parquet', 'b.parquet'], { ok: 'boolean?' }));
// @ts-expect-error
postgres(pool).csv('a.csv', { ok: 'boolean' });

expectType<SqlStatement>(toSql(people));
// @ts-expect-error
toSql([1]);
pool.query(toSql(people).sql, toSql(people).parameters);
connection.run(toSql(people).sql, toSql(people).parameters);

// The user's own SQL.
expectType<AsyncQuery<{ n: number }>>(db.query('SELECT 1 AS n', { n: 'number' }));
expectType<AsyncQuery<{ at: Date | undefined }>>(db.query('', { at: 'date?' }, [1, 'a', 2n, null, new Date(), [1]]));
db.query('SELECT $n AS n', { n: 'number' }, { n: 1 });
// @ts-expect-error
db.query('SELECT 1');
// @ts-expect-error
db.query('SELECT $1', { n: 'number' }, 1);
// @ts-expect-error
db.query('SELECT $1', { n: 'number' }, [{}]);

expectType<Promise<Columns>>(db.columnsOf(['hr', 'people']));
db.columnsOf('people').then((columns) => db.table('people', columns));

// Only DuckDB writes files, of rows with fields.
expectType<Promise<number>>(db.writeParquet(people, 'people.parquet'));
expectType<Promise<number>>(db.writeCsv(people.select('id'), 'people.csv', { delimiter: ';', escapeFormulas: false }));
// @ts-expect-error
db.writeParquet(people.map('age'), 'ages.parquet');
// @ts-expect-error
db.writeCsv([{ id: 1 }], 'people.csv');
// @ts-expect-error
postgres(pool).writeCsv(people, 'people.csv');
