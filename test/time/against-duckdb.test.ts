// Each is run in memory and as Quern's SQL, and compared with the SQL that a user of DuckDB would write.
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { count, datePart, dateRange, from, startOf } from 'quern';
import { duckdb } from 'quern/sql';
import { describe, expect, it } from 'vitest';
import { PARTS, UNITS } from './hard-times.js';

const file = (name) => fileURLToPath(new URL(`../../node_modules/vega-datasets/data/${name}`, import.meta.url));
const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();

async function select(sql: string) {
  const rows = (await connection.runAndReadAll(sql)).getRowObjectsJS();
  const plain = (value) => (typeof value === 'bigint' ? Number(value) : (value ?? undefined));
  return rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, plain(value)])));
}

await connection.run(`
  SET TimeZone = 'UTC';
  CREATE TABLE flights AS
    SELECT origin, delay::int AS delay, CASE WHEN delay <> 0 THEN strptime(date, '%Y/%m/%d %H:%M')::timestamptz END AS date
    FROM read_json('${file('flights-5k.json')}', timestampformat = '%Y');
  CREATE TABLE films AS
    SELECT Director AS director, "IMDB Rating" AS rating, "US Gross"::double AS gross,
      try_strptime("Release Date", '%b %d %Y')::timestamptz + INTERVAL 90 MINUTE AS date
    FROM read_json('${file('movies.json')}');
  CREATE TABLE unscheduled AS FROM flights LIMIT 0`);

const FLIGHTS = { origin: 'string', delay: 'number', date: 'date?' };
const COLUMNS = {
  flights: FLIGHTS,
  films: { director: 'string?', rating: 'number?', gross: 'number?', date: 'date?' },
  unscheduled: FLIGHTS,
};

async function bothForms(name: string) {
  return [from(await select(`FROM ${name}`)), duckdb(connection).table(name, COLUMNS[name])];
}

describe.each(Object.keys(COLUMNS))('%s', (name) => {
  it.each(['UTC', 'America/Los_Angeles', 'Asia/Kathmandu'])(
    'has the groups that DuckDB finds in %s',
    async (timeZone) => {
      const sources = await bothForms(name);
      const keys = [
        ...UNITS.map((unit) => [startOf(unit, 'date', { timeZone }), `date_trunc('${unit}', date)`]),
        ...PARTS.map((part) => [
          datePart(part, 'date', { timeZone }),
          `date_part('${part === 'weekday' ? 'isodow' : part}', date)`,
        ]),
      ];
      await connection.run(`SET TimeZone = '${timeZone}'`);
      for (const [key, sql] of keys) {
        const expected = await select(`SELECT ${sql} AS key, count(*) AS n FROM ${name} GROUP BY ALL ORDER BY key`);
        for (const source of sources) {
          expect(await source.groupBy({ key }).aggregate({ n: count() }).orderBy('key').toArray(), sql).toEqual(
            expected,
          );
        }
      }
    },
  );

  it('has the summary that DuckDB gives', async () => {
    const expected = [];
    for (const [field, declared] of name === 'unscheduled' ? [] : Object.entries(COLUMNS[name])) {
      const type = declared.replace('?', '');
      const [{ mean, ...counts }] = await select(`
        SELECT count(${field}) AS count, count(*) - count(${field}) AS missing, count(DISTINCT ${field}) AS distinct,
          min(${field}) AS min, max(${field}) AS max, ${type === 'number' ? `avg(${field})` : 'NULL'} AS mean FROM ${name}`);
      expected.push({ field, type, ...counts, mean: mean && expect.closeTo(mean, 5) });
    }
    for (const source of await bothForms(name)) expect(await source.describe()).toEqual(expected);
  });

  it('has its gaps filled as range() fills them', async () => {
    const timeZone = 'America/Los_Angeles';
    await connection.run(`SET TimeZone = '${timeZone}'`);
    const expected = await select(`
      SELECT range AS day, count(date) AS n FROM range(TIMESTAMPTZ '2001-03-20', TIMESTAMPTZ '2001-04-09', INTERVAL 1 DAY)
      LEFT JOIN ${name} ON date_trunc('day', date) = range GROUP BY ALL ORDER BY day`);
    for (const source of await bothForms(name)) {
      const daily = source.groupBy({ day: startOf('day', 'date', { timeZone }) }).aggregate({ n: count() });
      const filled = dateRange(new Date('2001-03-20T08:00Z'), new Date('2001-04-09T07:00Z'), 'day', { timeZone })
        .map((day) => ({ day }))
        .leftJoin(daily, { on: { day: 'day' }, as: 'found' })
        .map(({ day, found }) => ({ day, n: found?.n ?? 0 }));
      expect(await filled.toArray()).toEqual(expected);
    }
  });
});
