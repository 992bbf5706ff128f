import { from as arqueroFrom, op } from 'arquero';
import { count, datePart, dateRange, from, startOf, sum } from 'quern';
import { table } from 'quern/table';
import type { Case, Cases } from './case.js';

const ZONE = 'America/New_York';
const FIRST = new Date('2020-01-01');
const END = new Date('2025-01-01');
const SHOPS = Array.from({ length: 50 }, (_, shop) => `shop ${shop}`);

/** Sales over five years, in no order. */
function salesOf(size: number) {
  let state = 1;
  const random = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return Array.from({ length: size }, (_, id) => ({
    id,
    at: new Date(+FIRST + Math.floor(random() * (+END - +FIRST))),
    shop: SHOPS[Math.floor(random() * SHOPS.length)],
    amount: Math.floor(random() * 40_000) / 4,
  }));
}

const local = (sql: string): string => `timezone('${ZONE}', timezone('UTC', ${sql}))`;
const instant = (sql: string): string => `timezone('UTC', timezone('${ZONE}', ${sql}))`;

export const cases: Cases = async ({ size, load }) => {
  const sales = salesOf(size);
  const columns = table(sales);
  const frame = arqueroFrom(sales);
  await load('sales', { id: 'INTEGER', at: 'TIMESTAMP', shop: 'VARCHAR', amount: 'DOUBLE' }, sales);

  const totalBy = (name: string, key, sql: string, arqueroKey?): Case[] =>
    Object.entries({ rows: sales, table: columns }).map(([source, rows]) => ({
      name: `${name}, from ${source}`,
      quern: () =>
        from(rows)
          .groupBy({ key })
          .aggregate({ total: sum('amount') })
          .toArray(),
      arquero:
        arqueroKey &&
        (() =>
          frame
            .groupby({ key: arqueroKey })
            .rollup({ total: op.sum('amount') })
            .objects()),
      duckdb: `SELECT ${sql} AS key, sum(amount) AS total FROM sales GROUP BY ALL`,
      ...(name.endsWith(' in a zone') && {
        against: { name: `${name.replace(' in a zone', '')}, from ${source}`, atMost: 2 },
      }),
    }));
  const inZone = (unit: 'month' | 'day'): Case[] =>
    totalBy(
      `by ${unit} in a zone`,
      startOf(unit, 'at', { timeZone: ZONE }),
      instant(`date_trunc('${unit}', ${local('"at"')})`),
    );

  const summaries = ['id', 'at', 'shop', 'amount'].map(
    (name) => `count("${name}") AS "${name} count", count(DISTINCT "${name}") AS "${name} distinct",
      min("${name}") AS "${name} min", max("${name}") AS "${name} max"`,
  );
  const minutes = new Date(+FIRST + size * 60_000);

  return [
    ...totalBy(
      'by month',
      startOf('month', 'at'),
      `date_trunc('month', "at")`,
      'd => op.utcdatetime(op.utcyear(d.at), op.utcmonth(d.at))',
    ),
    ...inZone('month'),
    ...totalBy(
      'by day',
      startOf('day', 'at'),
      `date_trunc('day', "at")`,
      'd => op.utcdatetime(op.utcyear(d.at), op.utcmonth(d.at), op.utcdate(d.at))',
    ),
    ...inZone('day'),
    ...totalBy('by hour of the day', datePart('hour', 'at'), 'hour("at")', 'd => op.utchours(d.at)'),
    ...totalBy('by hour of the day in a zone', datePart('hour', 'at', { timeZone: ZONE }), `hour(${local('"at"')})`),
    {
      name: 'a range of minutes, by weekday',
      quern: () =>
        dateRange(FIRST, minutes, 'minute')
          .groupBy({ key: datePart('weekday', []) })
          .aggregate({ n: count() })
          .toArray(),
      duckdb: `SELECT isodow(range) AS key, count(*) AS n
        FROM range(TIMESTAMP '${FIRST.toISOString()}', TIMESTAMP '${minutes.toISOString()}', INTERVAL 1 MINUTE) GROUP BY ALL`,
    },
    {
      name: 'describe',
      quern: () => [
        Object.fromEntries(
          from(sales)
            .describe()
            .flatMap((summary) =>
              ['count', 'distinct', 'min', 'max', 'mean'].map((part) => [`${summary.field} ${part}`, summary[part]]),
            ),
        ),
      ],
      // SUMMARIZE only estimates the distinct values.
      duckdb: `SELECT ${summaries}, avg(id) AS "id mean", avg(amount) AS "amount mean" FROM sales`,
    },
  ];
};
