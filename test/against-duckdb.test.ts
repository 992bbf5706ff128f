import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import * as q from 'quern';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const dataFile = (name) => fileURLToPath(new URL(`../node_modules/vega-datasets/data/${name}`, import.meta.url));
const readRows = (name) => JSON.parse(readFileSync(dataFile(name), 'utf8')).map((row, id) => ({ id, ...row }));

// Both sides number the rows, so that SQL can state the orders that Quern promises.
const flights = readRows('flights-20k.json').map((flight) => ({
  ...flight,
  date: new Date(`${flight.date.replaceAll('/', '-').replace(' ', 'T')}Z`),
}));
const movies = readRows('movies.json');
let airports = [];

const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
const connection = await instance.connect();
const select = async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJS();

beforeAll(async () => {
  const load = (table, columns, reader, file, options = '') =>
    connection.run(
      `create table ${table} as select (row_number() over () - 1)::int as id, ${columns} from ${reader}($1${options})`,
      [dataFile(file)],
    );
  await load(
    'flights',
    `* replace (strptime(date, '%Y/%m/%d %H:%M') as date)`,
    'read_json',
    'flights-20k.json',
    `, timestampformat = '%Y'`,
  );
  await load('movies', '*', 'read_json', 'movies.json');
  await load('airports', '*', 'read_csv', 'airports.csv');
  airports = await select('from airports order by id');
});

afterAll(() => {
  connection.closeSync();
  instance.closeSync();
});

/** Sums of fractions may differ in their last digits. */
function agrees(ours, theirs) {
  if (Array.isArray(theirs)) return ours.length === theirs.length && theirs.every((item, at) => agrees(ours[at], item));
  if (typeof theirs === 'bigint') return ours === Number(theirs);
  if (typeof theirs === 'number')
    return typeof ours === 'number' && Math.abs(ours - theirs) <= 1e-11 * Math.max(1, Math.abs(theirs));
  return (ours ?? null) === theirs;
}

/** Compares the columns that the SQL names, row by row and in order, however the query is run. */
function check(name, build, sql) {
  test(name, async () => {
    const expected = await select(sql);
    expect(expected.length).toBeGreaterThan(0);
    const names = Object.keys(expected[0]);
    for (const options of [{ optimize: false, compile: false }, { compile: false }, { compile: true }]) {
      const rows = build().options(options).toArray();
      expect(rows.length).toBe(expected.length);
      const at = expected.findIndex((row, index) => !names.every((column) => agrees(rows[index][column], row[column])));
      expect(at, JSON.stringify([options, rows[at], names.map((column) => String(expected[at]?.[column]))])).toBe(-1);
    }
  });
}

describe('joins', () => {
  const western = () => q.from(airports).where('longitude', '<', -110);
  const WESTERN = '(from airports where longitude < -110)';
  const byOrigin = { on: { origin: 'iata' }, as: 'other' };
  const pair = (row) => ({ id: row.id, other: row.other?.id });

  for (const [step, kind] of [
    ['join', 'inner'],
    ['leftJoin', 'left'],
    ['fullJoin', 'full'],
  ]) {
    check(
      step,
      () => q.from(flights)[step](western(), byOrigin).map(pair),
      `select f.id, a.id as other from flights f ${kind} join ${WESTERN} a on origin = iata order by f.id, a.id`,
    );
    check(
      `${step} on a compound key with missing parts`,
      () =>
        q
          .from(movies)
          .where('id', '<', 2000)
          [step](q.from(movies).skip(1000), { on: { Director: 'Director', 'Major Genre': 'Major Genre' }, as: 'other' })
          .map(pair),
      `select a.id, b.id as other from (from movies where id < 2000) a
       ${kind} join (from movies where id >= 1000) b using (Director, "Major Genre") order by a.id, b.id`,
    );
  }

  for (const [step, kind] of [
    ['semiJoin', 'semi'],
    ['antiJoin', 'anti'],
  ]) {
    check(
      `${step} on the route back`,
      () =>
        q.from(flights)[step](flights, { on: [(f) => [f.origin, f.destination], (f) => [f.destination, f.origin]] }),
      `select id from flights f ${kind} join flights b on f.origin = b.destination and f.destination = b.origin order by id`,
    );
    check(
      `${step} on a key that may be missing`,
      () => q.from(movies)[step](q.from(movies).where('IMDB Rating', '>', 8), { on: { Director: 'Director' } }),
      `select id from movies ${kind} join (from movies where "IMDB Rating" > 8) using (Director) order by id`,
    );
  }

  check(
    'join on dates',
    () =>
      q
        .from(flights)
        .join(flights, { on: { date: 'date' }, as: 'other' })
        .map(pair),
    'select a.id, b.id as other from flights a join flights b using (date) order by a.id, b.id',
  );
  check(
    'groupJoin',
    () =>
      western()
        .groupJoin(flights, { on: { iata: 'origin' }, as: 'departures' })
        .map((airport) => ({ id: airport.id, departures: airport.departures.map((flight) => flight.id) })),
    `select a.id, coalesce(list(f.id order by f.id) filter (f.id is not null), []) as departures
     from ${WESTERN} a left join flights f on origin = iata group by a.id order by a.id`,
  );
  check(
    'crossJoin',
    () =>
      q
        .from(flights)
        .limit(30)
        .crossJoin(q.from(airports).where('state', '=', 'RI'), { as: 'other' })
        .map(pair),
    `select f.id, a.id as other from flights f, airports a where f.id < 30 and state = 'RI' order by f.id, a.id`,
  );
  check(
    'two joins, filtered on each side, grouped and ranked',
    () =>
      q
        .from(flights)
        .join(airports, { on: { origin: 'iata' }, as: 'start' })
        .join(airports, { on: { destination: 'iata' }, as: 'end' })
        .filter((f) => f.delay > 0 && f.start.state !== f.end.state)
        .where(['end', 'latitude'], '>', 35)
        .groupBy({ source: ['start', 'state'], target: (f) => f.end.state })
        .aggregate({ minutes: q.sum('delay') })
        .orderBy(q.desc('minutes'), 'source', 'target')
        .limit(50),
    `select a.state as source, b.state as target, sum(delay) as minutes
     from flights join airports a on origin = a.iata join airports b on destination = b.iata
     where delay > 0 and a.state <> b.state and b.latitude > 35 group by all order by 3 desc, 1, 2 limit 50`,
  );
});

describe('groups', () => {
  const statistics = (name) => ({
    size: q.count(),
    known: q.count(name),
    different: q.countDistinct(name),
    total: q.sum(name),
    mean: q.average(name),
    least: q.min(name),
    most: q.max(name),
    middle: q.median(name),
    high: q.quantile(0.9, name),
    spread: q.stdDev(name),
    opening: q.first(name),
    closing: q.last(name),
  });
  const statisticsSql = (name) =>
    `count(*) as size, count(${name}) as known, count(distinct ${name}) as different, coalesce(sum(${name}), 0) as total,
     avg(${name}) as mean, min(${name}) as least, max(${name}) as most, median(${name}) as middle,
     quantile_cont(${name}, 0.9) as high, stddev_samp(${name}) as spread,
     first(${name} order by id) as opening, last(${name} order by id) as closing`;

  check(
    'by two keys, in first-seen order',
    () => q.from(flights).groupBy('origin', 'destination').aggregate(statistics('delay')),
    `select origin, destination, ${statisticsSql('delay')} from flights group by origin, destination order by min(id)`,
  );
  check(
    'with missing keys and values',
    () => q.from(movies).groupBy('Major Genre', 'MPAA Rating').aggregate(statistics('IMDB Rating')),
    `select "Major Genre", "MPAA Rating", ${statisticsSql('"IMDB Rating"')} from movies group by 1, 2 order by min(id)`,
  );
  check(
    'without keys',
    () => q.from(movies).aggregate(statistics('US Gross')),
    `select ${statisticsSql('"US Gross"')} from movies`,
  );
  check(
    'of no rows',
    () => q.from(movies).where('id', '<', 0).aggregate(statistics('US Gross')),
    `select ${statisticsSql('"US Gross"')} from movies where id < 0`,
  );
  check(
    'by a computed date, with nested collectors',
    () =>
      q
        .from(flights)
        .groupBy({ day: (f) => new Date(f.date.toISOString().slice(0, 10)) })
        .aggregate({
          worst: q.andThen(q.maxBy('delay'), (flight) => flight.id),
          late: q.filtering((f) => f.delay > 120, q.mapping('origin', q.joining('/'))),
        }),
    `select first(id order by delay desc, id) as worst,
       coalesce(string_agg(origin, '/' order by id) filter (delay > 120), '') as late
     from flights group by date::date order by min(id)`,
  );
});

describe('windows', () => {
  const aggregates = (name) => ({
    size: q.count(),
    known: q.count(name),
    total: q.sum(name),
    mean: q.average(name),
    least: q.min(name),
    most: q.max(name),
    different: q.countDistinct(name),
  });
  const aggregatesSql = (table, name, window) =>
    `select id, count(*) over w as size, count(${name}) over w as known, coalesce(sum(${name}) over w, 0) as total,
       avg(${name}) over w as mean, min(${name}) over w as least, max(${name}) over w as most,
       count(distinct ${name}) over w as different
     from ${table} window w as (${window}) order by id`;

  check(
    'ranks and neighbours, with ties and missing keys',
    () =>
      q.from(movies).window(
        { partitionBy: ['Major Genre'], orderBy: [q.desc('IMDB Rating'), q.asc('Director', { missing: 'first' })] },
        {
          place: q.rowNumber(),
          rank: q.rank(),
          dense: q.denseRank(),
          above: q.lag('id'),
          below: q.lead('US Gross', 3),
        },
      ),
    `select id, row_number() over stable as place, rank() over tied as rank, dense_rank() over tied as dense,
       lag(id) over stable as above, lead("US Gross", 3) over stable as below
     from movies
     window tied as (partition by "Major Genre" order by "IMDB Rating" desc nulls last, Director nulls first),
       stable as (partition by "Major Genre" order by "IMDB Rating" desc nulls last, Director nulls first, id)
     order by id`,
  );
  check(
    'the whole partition',
    () => q.from(flights).window({ partitionBy: ['origin', 'destination'] }, aggregates('delay')),
    aggregatesSql('flights', 'delay', 'partition by origin, destination'),
  );

  const bound = (distance) => (distance === Infinity ? 'unbounded' : distance);
  for (const rows of [
    [Infinity, 0],
    [6, 0],
    [50, 20],
    [0, Infinity],
  ]) {
    check(
      `rows [${rows}]`,
      () =>
        q.from(movies).window({ partitionBy: ['MPAA Rating'], orderBy: ['US Gross'], rows }, aggregates('IMDB Rating')),
      aggregatesSql(
        'movies',
        '"IMDB Rating"',
        `partition by "MPAA Rating" order by "US Gross", id rows between ${bound(rows[0])} preceding and ${bound(rows[1])} following`,
      ),
    );
  }

  check(
    'a range of seven days',
    () =>
      q
        .from(flights)
        .window({ partitionBy: ['origin'], orderBy: ['date'], range: [7 * 86_400_000, 0] }, aggregates('delay')),
    aggregatesSql(
      'flights',
      'delay',
      'partition by origin order by date range between interval 7 days preceding and current row',
    ),
  );
  check(
    'a descending range with missing keys',
    () => q.from(movies).window({ orderBy: [q.desc('Rotten Tomatoes Rating')], range: [5, 2] }, aggregates('US Gross')),
    aggregatesSql(
      'movies',
      '"US Gross"',
      'order by "Rotten Tomatoes Rating" desc range between 5 preceding and 2 following',
    ),
  );
});

describe('statistics', () => {
  const [RATING, TOMATOES, GENRE] = ['IMDB Rating', 'Rotten Tomatoes Rating', 'Major Genre'];
  const moments = { spread: q.variance(RATING), r: q.correlation(RATING, TOMATOES), middle: q.median(TOMATOES) };
  // DuckDB's correlation is NaN where a column does not vary.
  const momentsSql = (over = '') =>
    `var_samp("${RATING}") ${over} as spread, nullif(corr("${RATING}", "${TOMATOES}") ${over}, 'NaN') as r,
     median("${TOMATOES}") ${over} as middle`;

  check(
    'variance, correlation and median',
    () => q.from(movies).groupBy('Distributor').aggregate(moments),
    `select ${momentsSql()} from movies group by Distributor order by min(id)`,
  );
  check(
    'of no rows',
    () =>
      q
        .from(movies)
        .limit(0)
        .aggregate({ ...moments, usual: q.mode(GENRE), best: q.top(3, 'id') }),
    `select ${momentsSql()}, mode("${GENRE}") as usual, coalesce(min(id, 3), []) as best from movies where false`,
  );
  // Given an order, DuckDB also breaks a tie by the first value seen.
  check(
    'mode',
    () =>
      q
        .from(movies)
        .groupBy('Distributor')
        .aggregate({ genre: q.mode(GENRE), score: q.mode(TOMATOES) }),
    `select mode("${GENRE}" order by id) as genre, mode("${TOMATOES}" order by id) as score
     from movies group by Distributor order by min(id)`,
  );
  check(
    'top',
    () =>
      q
        .from(movies)
        .groupBy('Distributor')
        .aggregate({ ids: q.andThen(q.top(3, q.desc(RATING)), (best) => best.map(({ id }) => id)) }),
    `select list(id order by "${RATING}" desc nulls last, id)[:3] as ids from movies group by Distributor order by min(id)`,
  );

  const BY_GENRE = `partition by "${GENRE}" order by "${RATING}", id`;
  const byGenre = { partitionBy: [GENRE], orderBy: [RATING] };
  check(
    'fills and buckets',
    () =>
      q
        .from(movies)
        .window(byGenre, { last: q.fillForward(TOMATOES), next: q.fillBackward(TOMATOES), tile: q.ntile(7) }),
    `select last_value("${TOMATOES}" ignore nulls) over (${BY_GENRE}) as last, ntile(7) over (${BY_GENRE}) as tile,
       first_value("${TOMATOES}" ignore nulls) over (${BY_GENRE} rows between current row and unbounded following) as next
     from movies order by id`,
  );

  for (const [frame, sql] of [
    [{ rows: [7, -1] }, 'rows between 7 preceding and 1 preceding'],
    [{ rows: [-2, 60] }, 'rows between 2 following and 60 following'],
    [{ rows: [Infinity, 0] }, 'rows unbounded preceding'],
    [{ rows: [-1, Infinity] }, 'rows between 1 following and unbounded following'],
    [{ range: [1, -0.25] }, 'range between 1 preceding and 0.25 preceding'],
    [{ range: [-0.25, 2] }, 'range between 0.25 following and 2 following'],
  ]) {
    const over = `over (${frame.rows ? BY_GENRE : BY_GENRE.replace(', id', '')} ${sql})`;
    const counts = { rows: q.count(), low: q.min(TOMATOES), kinds: q.countDistinct(TOMATOES) };
    check(
      sql,
      () => q.from(movies).window({ ...byGenre, ...frame }, { ...moments, ...counts }),
      `select ${momentsSql(over)}, count(*) ${over} as rows, min("${TOMATOES}") ${over} as low,
         count(distinct "${TOMATOES}") ${over} as kinds from movies order by id`,
    );
  }
});

describe('reshaping', () => {
  const RATINGS = ['G', 'PG', 'R', 'none such'];
  const MONEY = ['US Gross', 'US DVD Sales', 'Production Budget'];
  const NO_MOVIES = '(from movies where id < 0)';
  const noMovies = () => q.from(movies).where('id', '<', 0);

  for (const [name, collector, sql] of [
    ['counts', q.count(), 'count(*)'],
    ['averages', q.average('IMDB Rating'), 'avg("IMDB Rating")'],
  ]) {
    check(
      `pivot into ${name}`,
      () => q.from(movies).groupBy('Major Genre').pivot('MPAA Rating', RATINGS, collector).orderBy('Major Genre'),
      `from (pivot movies on "MPAA Rating" in (${RATINGS.map((rating) => `'${rating}'`)}) using ${sql} group by "Major Genre")
       order by "Major Genre" nulls last`,
    );
  }

  const columns = MONEY.map((name) => `"${name}"`);
  const long = (query) => query.select('id', ...MONEY).unpivot(MONEY, { name: 'kind', value: 'dollars' });
  const unpivoted = (source) =>
    `(select id, ${columns} from ${source}) unpivot include nulls (dollars for kind in (${columns}))`;
  check(
    'unpivot',
    () => long(q.from(movies)),
    `from ${unpivoted('movies')} order by id, list_position([${MONEY.map((name) => `'${name}'`)}], kind)`,
  );
  check(
    'unpivot and pivot of no rows',
    () => long(noMovies()).groupBy('id').pivot('kind', MONEY, q.count()).aggregate({ n: q.count() }),
    `select count(*) as n from (pivot (from ${unpivoted(NO_MOVIES)}) on kind in ('US Gross') using count(*) group by id)`,
  );

  for (const [name, source, rows] of [
    ['rollup by keys that may be missing', 'movies', () => q.from(movies)],
    ['rollup of no rows', NO_MOVIES, noMovies],
  ]) {
    check(
      name,
      () =>
        rows()
          .groupBy('Major Genre', 'MPAA Rating')
          .rollup({ n: q.count(), middle: q.median('IMDB Rating'), latest: q.last('Director') }),
      `select "Major Genre", "MPAA Rating", 2 - bit_count(grouping("Major Genre", "MPAA Rating")) as level,
         count(*) as n, median("IMDB Rating") as middle, last(Director order by id) as latest
       from ${source} group by rollup ("Major Genre", "MPAA Rating") order by level desc, min(id)`,
    );
  }

  check(
    'leftJoin with select',
    () =>
      q
        .from(flights)
        .rename({ origin: 'iata' })
        .leftJoin(airports.slice(1000), { on: 'iata', select: ['city', 'state'] }),
    `select f.id, iata, city, state from (select id, origin as iata from flights) f
     left join (from airports where id >= 1000) using (iata) order by f.id`,
  );
});

describe('asOfJoin', () => {
  // DuckDB leaves open which of several equal rows it finds, so it is given only the one that Quern promises.
  for (const [direction, sign, kept] of [
    ['backward', '>=', 'max'],
    ['forward', '<=', 'min'],
  ]) {
    check(
      `${direction}, from each flight to one that lands at its origin`,
      () =>
        q
          .from(flights)
          .asOfJoin(flights, {
            on: { origin: 'destination' },
            at: 'date',
            direction,
            tolerance: 7_200_000,
            as: 'inbound',
          })
          .map((row) => ({ id: row.id, other: row.inbound?.id })),
      `select f.id, case when abs(epoch(f.date) - epoch(g.date)) <= 7200 then g.id end as other from flights f
       asof left join (select destination, date, ${kept}(id) as id from flights group by all) g
       on f.origin = g.destination and f.date ${sign} g.date order by f.id`,
    );
    for (const [name, least] of [
      ['with missing values and ties', 1500],
      ['with no right rows', 1e6],
    ]) {
      check(
        `${direction}, ${name}`,
        () =>
          q
            .from(movies)
            .asOfJoin(q.from(movies).where('id', '>=', least), {
              on: 'Major Genre',
              at: 'IMDB Rating',
              direction,
              as: 'like',
            })
            .map((row) => ({ id: row.id, other: row.like?.id })),
        `select a.id, b.id as other from movies a
         asof left join (select "Major Genre", "IMDB Rating", ${kept}(id) as id from movies where id >= ${least} group by all) b
         on a."Major Genre" = b."Major Genre" and a."IMDB Rating" ${sign} b."IMDB Rating" order by a.id`,
      );
    }
  }

  check(
    'nearest',
    () =>
      q
        .from(movies)
        .asOfJoin(movies.slice(2000), { on: 'Major Genre', at: 'IMDB Votes', direction: 'nearest', as: 'like' })
        .map((row) => ({ id: row.id, votes: row.like?.['IMDB Votes'] })),
    `select a.id, (select b."IMDB Votes" from movies b
       where b.id >= 2000 and b."Major Genre" = a."Major Genre" and a."IMDB Votes" + b."IMDB Votes" is not null
       order by abs(a."IMDB Votes" - b."IMDB Votes"), b."IMDB Votes" limit 1) as votes from movies a order by a.id`,
  );
});
