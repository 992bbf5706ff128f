// One report, with ordinary variables and imported helpers, runs unchanged on an array, on threads and in DuckDB.
// Run it with: node --import tsx --import quern/register examples/plugin/report.ts
import { deepStrictEqual } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { count, desc, from, type Mode, type Query, sum } from 'quern';
import { csv } from 'quern/node';
import { duckdb, toSql } from 'quern/sql';
import { dataFile } from '../data.js';
import { inThousands, isIdentified, isSerious, type Strike } from './rules.js';

function costliestBirds<M extends Mode>(strikes: Query<Strike, M>, since: Date, minCost: number) {
  return strikes
    .filter((strike) => isIdentified(strike) && isSerious(strike))
    .filter((strike) => strike['Flight Date'] >= since && strike['Cost Total $'] > minCost)
    .groupBy({ species: 'Wildlife Species' })
    .aggregate({ strikes: count(), thousands: sum((strike) => inThousands(strike['Cost Total $'])) })
    .orderBy(desc('thousands'), 'species')
    .limit(5);
}

const columns = {
  'Wildlife Species': 'string',
  'Effect Amount of damage': 'string',
  'Flight Date': 'date',
  'Cost Total $': 'number',
} as const;
const path = fileURLToPath(dataFile('birdstrikes.csv'));
const strikes = await csv(path, { columns }).toArray();
const connection = await (await DuckDBInstance.create()).connect();
const since = new Date('1995-01-01');

const report = costliestBirds(from(strikes), since, 500).toArray();
const inDuckDB = costliestBirds(duckdb(connection).csv(path, columns), since, 500);
deepStrictEqual(await costliestBirds(from(strikes).parallel(), since, 500).toArray(), report);
deepStrictEqual(await inDuckDB.toArray(), report);
connection.closeSync();

console.table(report);
console.log("The array, the threads and DuckDB agree. The statement's parameters:", toSql(inDuckDB).parameters);
