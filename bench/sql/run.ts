// npm run bench:sql [-- duckdb | postgres]. PostgreSQL is started for the run, unless QUERN_POSTGRES_URL names one.
import { deepStrictEqual } from 'node:assert';
import { cpus } from 'node:os';
import { DuckDBInstance } from '@duckdb/node-api';
import pg from 'pg';
import { type Database, duckdb, postgres } from 'quern/sql';
import { startPostgres } from '../../test/databases/servers/postgres.js';
import { printTable, printTarget, showRatio, showTime } from '../report.js';
import { medianTimesInTurn } from '../timing.js';
import { type Case, casesFor, setUp } from './cases.js';
import { indexedCasesFor, setUpIndexed } from './indexed-cases.js';

const TURNS = { minRounds: 9, budgetMs: 2000 };
const SCHEMA = `quern_bench_${process.pid}`;

type Run = (sql: string, parameters?: unknown[]) => Promise<object[]>;

interface Workload {
  readonly setUp: (schema: string, orders: number) => string[];
  readonly casesFor: (db: Database, schema: string) => Case[];
  /** What the cases with a target do, and the ratio that none may exceed. */
  readonly subject: string;
  readonly target: number;
}

const REPORTS: Workload = { setUp, casesFor, subject: 'filter, join and group', target: 1.2 };
const INDEXED: Workload = {
  setUp: setUpIndexed,
  casesFor: indexedCasesFor,
  subject: 'indexed pages and look-ups',
  target: 1.5,
};

async function measure(name: string, db: Database, run: Run, orders: number, workload: Workload): Promise<void> {
  const rows: string[][] = [];
  let worst = 0;
  try {
    for (const sql of workload.setUp(SCHEMA, orders)) await run(sql);
    for (const { name, hasTarget, sql, parameters, quern } of workload.casesFor(db, SCHEMA)) {
      deepStrictEqual(await quern(), await run(sql, parameters));
      const [byHand, byQuern] = await medianTimesInTurn([() => run(sql, parameters), quern], TURNS);
      rows.push([name, showTime(byHand), showTime(byQuern), showRatio(byQuern / byHand)]);
      if (hasTarget) worst = Math.max(worst, byQuern / byHand);
    }
  } finally {
    await run(`DROP SCHEMA IF EXISTS ${SCHEMA} CASCADE`);
  }
  printTable(`${name}, ${orders.toLocaleString('en-US')} orders`, ['query', 'by hand', 'Quern', 'ratio'], rows);
  printTarget(`${name}: ${workload.subject} against hand-written SQL`, worst, 'at most', workload.target);
}

const [only] = process.argv.slice(2);
if (only !== undefined && only !== 'duckdb' && only !== 'postgres')
  throw new Error("Give 'duckdb', 'postgres' or nothing.");
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);

if (only !== 'postgres') {
  const connection = await (await DuckDBInstance.create()).connect();
  const run: Run = async (sql, parameters) =>
    (await connection.runAndReadAll(sql, parameters as number[])).getRowObjects();
  await measure('DuckDB', duckdb(connection), run, 5_000_000, REPORTS);
  connection.closeSync();
}

if (only !== 'duckdb') {
  const server = process.env.QUERN_POSTGRES_URL ? undefined : await startPostgres();
  const pool = new pg.Pool({ connectionString: server?.url ?? process.env.QUERN_POSTGRES_URL });
  try {
    const run: Run = async (sql, values) => (await pool.query(sql, values)).rows;
    await measure('PostgreSQL', postgres(pool), run, 1_000_000, REPORTS);
    await measure('PostgreSQL', postgres(pool), run, 500_000, INDEXED);
  } finally {
    // The pool ends before its sockets do, so they may still hear that the server is going.
    await pool.on('error', () => {}).end();
    await server?.stop();
  }
}
