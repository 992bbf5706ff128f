import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { Random } from '../tpch/random.js';

/** The shape of the grouping data in H2O's db-benchmark: keys with 100 values, and keys with one for every 100 rows. */
export interface Row {
  readonly id1: string;
  readonly id2: string;
  readonly id3: string;
  readonly id4: number;
  readonly id5: number;
  readonly id6: number;
  readonly v1: number;
  readonly v2: number;
  readonly v3: number;
}

const FEW = 100;

/** The rows go through JSON, so that their strings are held as those of an application's rows are. */
export function generate(size: number): Row[] {
  const random = new Random(1);
  const many = Math.ceil(size / FEW);
  const id = (values: number, digits: number) => `id${String(random.between(1, values)).padStart(digits, '0')}`;
  const rows = Array.from({ length: size }, () => ({
    id1: id(FEW, 3),
    id2: id(FEW, 3),
    id3: id(many, 10),
    id4: random.between(1, FEW),
    id5: random.between(1, FEW),
    id6: random.between(1, many),
    v1: random.between(1, 5),
    v2: random.between(1, 15),
    v3: random.between(0, 100_000_000) / 1e6,
  }));
  return JSON.parse(JSON.stringify(rows));
}

/** A DuckDB in memory, on one thread, with the rows as the table `x`. */
export async function loadDuckDB(rows: readonly Row[]): Promise<DuckDBConnection> {
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  await connection.run(
    'CREATE TABLE x (id1 TEXT, id2 TEXT, id3 TEXT, id4 INT, id5 INT, id6 INT, v1 INT, v2 INT, v3 DOUBLE)',
  );
  const folder = mkdtempSync(join(tmpdir(), 'quern-grouping-'));
  try {
    const path = join(folder, 'x.csv');
    appendFileSync(path, rows.map((row) => Object.values(row).join()).join('\n'));
    await connection.run('COPY x FROM $1 (FORMAT csv, HEADER false, AUTO_DETECT false)', [path]);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return connection;
}
