// One report, written once, runs on an array, on a CSV file as it is read, and inside DuckDB.
import { deepStrictEqual } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { count, desc, from, type Mode, max, type Query, type RowOfColumns, sum } from 'quern';
import { csv } from 'quern/node';
import { duckdb, toSql } from 'quern/sql';
import { dataFile } from './data.js';

const columns = {
  'Wildlife Species': 'string',
  'Flight Date': 'date',
  'Cost Total $': 'number',
  'Speed IAS in knots': 'number?',
} as const;

/** Which birds did the most damage to aircraft from a given day on? */
function costliestBirds<M extends Mode>(strikes: Query<RowOfColumns<typeof columns>, M>, since: Date) {
  return strikes
    .where('Flight Date', '>=', since)
    .filter((strike) => !strike['Wildlife Species'].startsWith('Unknown'))
    .groupBy({ species: 'Wildlife Species' })
    .aggregate({ strikes: count(), dollars: sum('Cost Total $'), topKnots: max('Speed IAS in knots') })
    .orderBy(desc('dollars'), 'species')
    .limit(5);
}

const path = fileURLToPath(dataFile('birdstrikes.csv'));
const since = new Date('1995-01-01');
const file = csv(path, { columns });
const connection = await (await DuckDBInstance.create()).connect();
const inDuckDB = costliestBirds(duckdb(connection).csv(path, columns), since);

const report = costliestBirds(from(await file.toArray()), since).toArray();
deepStrictEqual(await costliestBirds(file, since).toArray(), report);
deepStrictEqual(await inDuckDB.toArray(), report);
connection.closeSync();

console.table(report);
console.log(`The array, the file and DuckDB agree. DuckDB ran:\n\n${toSql(inDuckDB).sql}`);
