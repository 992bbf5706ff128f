// npm run bench:parquet [-- megabytes]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';

const TARGET_MB = 200;
const TARGET_SHARE = 0.1;
const SAMPLE_ROWS = 250_000;

/** Orders in the order of their ids, with text that repeats and text that does not. */
async function writeOrders(duckdb: DuckDBConnection, path: string, rows: number): Promise<void> {
  await duckdb.run(`COPY (
    SELECT i AS id, TIMESTAMP '2020-01-01' + to_seconds(i * 7) AS placed, 'shop ' || hash(i, 1) % 200 AS shop,
      CAST(hash(i, 2) % 20 + 1 AS integer) AS quantity, CAST(hash(i, 3) % 1000000 / 100 AS decimal(12, 2)) AS price,
      CASE WHEN i % 10 > 0 THEN hash(i, 4) / 1e18 END AS weight, md5(CAST(i AS varchar)) AS reference,
      'Deliver to number ' || hash(i, 5) % 100000 AS note, ['tag ' || i % 7, 'tag ' || i % 11] AS tags
    FROM range(${rows}) AS numbers(i)
  ) TO '${path}' (FORMAT parquet)`);
}

const megabytes = Number(process.argv[2] ?? 1000);
if (!(megabytes > 0)) throw new Error('Give the size of the file in megabytes, or nothing for 1000.');

const folder = mkdtempSync(join(tmpdir(), 'quern-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true })).on('SIGINT', () => process.exit(130));
const path = join(folder, 'orders.parquet');

const instance = await DuckDBInstance.create();
const duckdb = await instance.connect();
await writeOrders(duckdb, path, SAMPLE_ROWS);
const rows = Math.ceil((SAMPLE_ROWS * megabytes * 1e6) / statSync(path).size);
await writeOrders(duckdb, path, rows);
const middle = Math.floor(rows / 2);

/** Each query's answer, as DuckDB finds it. */
const ANSWERS = {
  'filter and group': `SELECT sum(quantity) FROM '${path}' WHERE price > 5000`,
  'whole rows': `SELECT sum(quantity) FROM '${path}'`,
  'selective condition': `SELECT sum(quantity) FROM '${path}' WHERE id BETWEEN ${middle} AND ${middle + 999}`,
  'read and write': `SELECT count(*) FROM '${path}'`,
};

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
console.log(`${Math.round(statSync(path).size / 1e6)} MB, ${rows} rows`);
const script = fileURLToPath(new URL('query-parquet.mjs', import.meta.url));
const results = [];
for (const [query, sql] of Object.entries(ANSWERS)) {
  const output = execFileSync(process.execPath, [script, query, path, String(middle)], { encoding: 'utf8' });
  const { answer, ...measured } = JSON.parse(output);
  const expected = Number((await duckdb.runAndReadAll(sql)).value(0, 0));
  if (answer !== expected) throw new Error(`${query} gave ${answer}, and DuckDB ${expected}.`);
  const met = measured.peakMB < TARGET_MB && (query !== 'selective condition' || measured.shareRead < TARGET_SHARE);
  // The targets are for reading.
  results.push({ query, ...measured, ...(query !== 'read and write' && { met }) });
}
console.table(results);
console.log(`Targets: a peak under ${TARGET_MB} MB, and a share under ${TARGET_SHARE} for the selective condition.`);
