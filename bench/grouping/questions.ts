// The ten grouping questions of H2O's db-benchmark, as pipelines and as SQL. Sums of integers are cast, so that both sides
// end with JavaScript numbers.
import { average, correlation, count, desc, max, median, min, type Query, rowNumber, stdDev, sum } from 'quern';
import type { Row } from './data.js';

export interface Question {
  readonly title: string;
  readonly pipeline: (rows: Query<Row>) => Query<object>;
  readonly sql: string;
}

export const QUESTIONS: readonly Question[] = [
  {
    title: 'sum by a text',
    pipeline: (rows) => rows.groupBy('id1').aggregate({ v1: sum('v1') }),
    sql: 'SELECT id1, sum(v1)::DOUBLE AS v1 FROM x GROUP BY id1',
  },
  {
    title: 'sum by two texts',
    pipeline: (rows) => rows.groupBy('id1', 'id2').aggregate({ v1: sum('v1') }),
    sql: 'SELECT id1, id2, sum(v1)::DOUBLE AS v1 FROM x GROUP BY id1, id2',
  },
  {
    title: 'sum and mean by many texts',
    pipeline: (rows) => rows.groupBy('id3').aggregate({ v1: sum('v1'), v3: average('v3') }),
    sql: 'SELECT id3, sum(v1)::DOUBLE AS v1, avg(v3) AS v3 FROM x GROUP BY id3',
  },
  {
    title: 'three means by a number',
    pipeline: (rows) => rows.groupBy('id4').aggregate({ v1: average('v1'), v2: average('v2'), v3: average('v3') }),
    sql: 'SELECT id4, avg(v1) AS v1, avg(v2) AS v2, avg(v3) AS v3 FROM x GROUP BY id4',
  },
  {
    title: 'three sums by many numbers',
    pipeline: (rows) => rows.groupBy('id6').aggregate({ v1: sum('v1'), v2: sum('v2'), v3: sum('v3') }),
    sql: 'SELECT id6, sum(v1)::DOUBLE AS v1, sum(v2)::DOUBLE AS v2, sum(v3) AS v3 FROM x GROUP BY id6',
  },
  {
    title: 'median and deviation',
    pipeline: (rows) => rows.groupBy('id4', 'id5').aggregate({ middle: median('v3'), spread: stdDev('v3') }),
    sql: 'SELECT id4, id5, median(v3) AS middle, stddev_samp(v3) AS spread FROM x GROUP BY id4, id5',
  },
  {
    title: 'range by many texts',
    pipeline: (rows) =>
      rows
        .groupBy('id3')
        .aggregate({ high: max('v1'), low: min('v2') })
        .map(({ id3, high, low }) => ({ id3, range: (high ?? 0) - (low ?? 0) })),
    sql: 'SELECT id3, max(v1) - min(v2) AS range FROM x GROUP BY id3',
  },
  {
    title: 'top two of each group',
    pipeline: (rows) =>
      rows
        .window({ partitionBy: ['id6'], orderBy: [desc('v3')] }, { place: rowNumber() })
        .where('place', '<=', 2)
        .select('id6', 'v3'),
    sql: 'SELECT id6, unnest(max(v3, 2)) AS v3 FROM x GROUP BY id6',
  },
  {
    title: 'correlation',
    pipeline: (rows) =>
      rows
        .groupBy('id2', 'id4')
        .aggregate({ r: correlation('v1', 'v2') })
        .map(({ id2, id4, r }) => ({ id2, id4, r2: (r ?? 0) ** 2 })),
    sql: 'SELECT id2, id4, pow(corr(v1, v2), 2) AS r2 FROM x GROUP BY id2, id4',
  },
  {
    title: 'sum and count by six keys',
    pipeline: (rows) => rows.groupBy('id1', 'id2', 'id3', 'id4', 'id5', 'id6').aggregate({ v3: sum('v3'), n: count() }),
    sql: 'SELECT id1, id2, id3, id4, id5, id6, sum(v3) AS v3, count(*)::INT AS n FROM x GROUP BY ALL',
  },
];
