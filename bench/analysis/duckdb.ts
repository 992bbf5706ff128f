import { type DuckDBAppender, DuckDBInstance, DuckDBTimestampValue } from '@duckdb/node-api';
import type { Setting } from './case.js';

const APPEND: Record<string, (appender: DuckDBAppender, value: never) => void> = {
  DOUBLE: (appender, value: number) => appender.appendDouble(value),
  INTEGER: (appender, value: number) => appender.appendInteger(value),
  VARCHAR: (appender, value: string) => appender.appendVarchar(value),
  BOOLEAN: (appender, value: boolean) => appender.appendBoolean(value),
  TIMESTAMP: (appender, value: Date) => appender.appendTimestamp(new DuckDBTimestampValue(BigInt(+value) * 1000n)),
};

export async function openSetting(size: number): Promise<Setting> {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  await connection.run("SET TimeZone = 'UTC'");
  return {
    size,
    connection,
    async load(table, columns, rows) {
      const entries = Object.entries(columns);
      await connection.run(`CREATE TABLE ${table} (${entries.map(([name, type]) => `"${name}" ${type}`).join(', ')})`);
      const appender = await connection.createAppender(table);
      for (const row of rows) {
        for (const [name, type] of entries) {
          const value = (row as Record<string, unknown>)[name];
          if (value == null) appender.appendNull();
          else APPEND[type](appender, value as never);
        }
        appender.endRow();
      }
      appender.closeSync();
    },
  };
}
