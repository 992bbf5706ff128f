import * as aq from 'arquero';
import * as q from 'quern';
import { table } from 'quern/table';
import type { Case, Cases } from './case.js';

const { op } = aq;

/** Readings in the order of their ids, with a group for each hundred. A fifth of `gappy` is missing. */
function readingsOf(size: number) {
  let state = 1;
  const random = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return Array.from({ length: size }, (_, id) => {
    const x = 100 * random();
    return {
      id,
      sensor: Math.floor((random() * size) / 100),
      x,
      y: x + 50 * random(),
      level: Math.floor(20 * random() ** 2),
      gappy: random() < 0.2 ? null : x,
    };
  });
}

type Reading = ReturnType<typeof readingsOf>[number];

function statistics(suffix: string, readings: q.Query<Reading>, frame: aq.ColumnTable): Case[] {
  const grouped = (name: string, ours: object, theirs: object, sql: string): Case => ({
    name,
    quern: () =>
      readings
        .groupBy('sensor')
        .aggregate(ours as never)
        .toArray(),
    arquero: () =>
      frame
        .groupby('sensor')
        .rollup(theirs as never)
        .objects(),
    duckdb: `select sensor, ${sql} from readings group by sensor`,
  });
  /** A window gives a row for each row, so all three end with the sum of its column. */
  const windowed = (name: string, options: object, ours: unknown, theirs: unknown, sql: string): Case => {
    const { partitionBy = [] } = options as { partitionBy?: string[] };
    const arquero = () =>
      frame
        .groupby(partitionBy)
        .orderby('id')
        .derive({ w: theirs as never })
        .ungroup()
        .unorder()
        .rollup({ total: op.sum('w') })
        .objects();
    return {
      name,
      quern: () =>
        readings
          .window({ orderBy: ['id'], ...options }, { w: ours as q.WindowFunction<Reading, number> })
          .aggregate({ total: q.sum('w') })
          .toArray(),
      ...(theirs !== undefined && { arquero }),
      duckdb: `select sum(w)::double as total from (select ${sql} as w from readings)`,
    };
  };
  const bySensor = { partitionBy: ['sensor'] };
  const BY_SENSOR = 'partition by sensor order by id';
  const length = (rows: unknown): unknown => [{ rows: (rows as unknown[]).length }];

  const cases: Case[] = [
    grouped('variance', { v: q.variance('x') }, { v: op.variance('x') }, 'var_samp(x) as v'),
    grouped('correlation', { r: q.correlation('x', 'y') }, { r: op.corr('x', 'y') }, 'corr(x, y) as r'),
    grouped(
      'median and stdDev',
      { middle: q.median('x'), spread: q.stdDev('x') },
      { middle: op.median('x'), spread: op.stdev('x') },
      'median(x) as middle, stddev(x) as spread',
    ),
    // Each breaks ties in its own way.
    { ...grouped('mode', { m: q.mode('level') }, { m: op.mode('level') }, 'mode(level) as m'), comparable: length },
    {
      name: 'top 3',
      quern: () =>
        readings
          .groupBy('sensor')
          .aggregate({ best: q.top(3, q.desc('x')) })
          .flatMap('best')
          .aggregate({ total: q.sum('y') })
          .toArray(),
      arquero: () =>
        frame
          .groupby('sensor')
          .orderby(aq.desc('x'))
          .slice(0, 3)
          .ungroup()
          .rollup({ total: op.sum('y') })
          .objects(),
      duckdb:
        'select sum(best.y) as total from (select unnest(max_by(r, x, 3)) as best from readings r group by sensor)',
    },
    {
      name: 'sample 1,000',
      quern: () => readings.sample(1000, { seed: 1 }).toArray(),
      arquero: () => frame.sample(1000, { shuffle: false }).objects(),
      duckdb: 'from readings using sample reservoir(1000 rows) repeatable (1)',
      comparable: length,
    },
    windowed(
      'fillForward',
      bySensor,
      q.fillForward('gappy'),
      op.fill_down('gappy'),
      `last_value(gappy ignore nulls) over (${BY_SENSOR})`,
    ),
    windowed(
      'fillBackward',
      bySensor,
      q.fillBackward('gappy'),
      op.fill_up('gappy'),
      `first_value(gappy ignore nulls) over (${BY_SENSOR} rows between current row and unbounded following)`,
    ),
    // Arquero puts some rows at a bucket's edge in the next one.
    { ...windowed('ntile', {}, q.ntile(100), op.ntile(100), 'ntile(100) over (order by id)'), comparable: length },
    windowed(
      'average of the 7 before',
      { ...bySensor, rows: [7, -1] },
      q.average('x'),
      undefined,
      `avg(x) over (${BY_SENSOR} rows between 7 preceding and 1 preceding)`,
    ),
    // Arquero's is quadratic, and would not finish.
    windowed(
      'running median',
      { rows: [Infinity, 0] },
      q.median('x'),
      undefined,
      'median(x) over (order by id rows unbounded preceding)',
    ),
    windowed(
      'median of 100',
      { rows: [99, 0] },
      q.median('x'),
      aq.rolling(op.median('x'), [-99, 0]),
      'median(x) over (order by id rows 99 preceding)',
    ),
    windowed(
      'next value that passes',
      { rows: [0, Infinity] },
      q.filtering((reading: Reading) => reading.level === 19, q.first('x')),
      undefined,
      'first_value(case when level = 19 then x end ignore nulls) over (order by id rows between current row and unbounded following)',
    ),
  ];
  return cases.map((each) => ({ ...each, name: each.name + suffix }));
}

export const cases: Cases = async ({ size, load }) => {
  const rows = readingsOf(size);
  await load(
    'readings',
    { id: 'INTEGER', sensor: 'INTEGER', x: 'DOUBLE', y: 'DOUBLE', level: 'INTEGER', gappy: 'DOUBLE' },
    rows,
  );
  const frame = aq.from(rows);
  return [...statistics('', q.from(rows), frame), ...statistics(', table', q.from(table(rows)), frame)];
};
