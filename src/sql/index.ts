export { type DuckDBDatabase, duckdb, postgres, sqlite, trino } from './connect.js';
export type { Database, TableName } from './database.js';
export type { TrinoOptions } from './drivers/trino-options.js';
export type { SqlStatement } from './statement.js';
export { toSql } from './to-sql.js';
