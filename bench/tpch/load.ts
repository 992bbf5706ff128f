import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { type Data, SCHEMA, TABLE_NAMES } from './schema.js';

const ROWS_A_WRITE = 10_000;

/** A DuckDB in memory, on one thread, that holds the data. The rows go through files, which beats its appender. */
export async function loadDuckDB(data: Data): Promise<DuckDBConnection> {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  const folder = mkdtempSync(join(tmpdir(), 'quern-tpch-'));
  try {
    for (const name of TABLE_NAMES) {
      const path = join(folder, `${name}.txt`);
      writeRows(path, data[name]);
      const columns = Object.entries(SCHEMA[name]).map(([column, type]) => `"${column}" ${type} NOT NULL`);
      await connection.run(`CREATE TABLE ${name} (${columns.join(', ')})`);
      await connection.run(`COPY ${name} FROM $1 (FORMAT csv, DELIMITER '|', HEADER false, AUTO_DETECT false)`, [path]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return connection;
}

/** No generated text has a bar, a quote or a line break, so none is quoted. */
function writeRows(path: string, rows: readonly object[]): void {
  const days = new Map<number, string>();
  const cellOf = (value: unknown): unknown => {
    if (!(value instanceof Date)) return value;
    const time = value.getTime();
    if (!days.has(time)) days.set(time, value.toISOString().slice(0, 10));
    return days.get(time);
  };
  for (let start = 0; start < rows.length; start += ROWS_A_WRITE) {
    const lines = rows.slice(start, start + ROWS_A_WRITE).map((row) => Object.values(row).map(cellOf).join('|'));
    appendFileSync(path, `${lines.join('\n')}\n`);
  }
}
