import { DuckDBInstance } from '@duckdb/node-api';
import { duckdb } from 'quern/sql';
import { engineTests } from './suite/index.js';

const connection = await (await DuckDBInstance.create()).connect();
// No result may depend on the session's zone, or on its default order.
await connection.run("SET timezone = 'America/New_York'; SET default_order = 'DESC'");

engineTests({
  name: 'DuckDB',
  db: duckdb(connection),
  schema: 'quern',
  run: (sql) => connection.run(sql),
  numbers: (count) => `SELECT range + 1 AS n FROM range(${count})`,
  pipelines: 100,
});
