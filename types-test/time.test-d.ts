import type { Temporal } from '@js-temporal/polyfill';
import dayjs from 'dayjs';
import type { DateTime } from 'luxon';
import { count, datePart, dateRange, desc, groupingBy, max, type Query, rowNumber, startOf, sum } from 'quern';
import { expectType } from 'tsd';
import { inferred, row, sales, users } from './fixtures.js';

interface Visit {
  at: Date;
  left?: Date | null;
  page: string;
  session: { began: Date };
  zoned: Temporal.ZonedDateTime;
  luxon: DateTime;
  plain: Temporal.PlainDate;
}
declare const visits: Query<Visit>;
declare const visit: Visit;

expectType<{ page: string; day: Date; hour: number | undefined; n: number }>(
  row(visits.groupBy('page', { day: startOf('day', 'at'), hour: datePart('hour', 'left') }).aggregate({ n: count() })),
);
expectType<{ a: Date; b: Date | undefined; c: number; d: Date }>(
  row(
    visits
      .extend({
        a: startOf('week', ['session', 'began'], { timeZone: 'Asia/Tokyo', weekStart: 'sunday' }),
        b: startOf('year', (each) => each.left),
        c: datePart('weekday', 'zoned'),
        d: startOf('hour', 'luxon'),
      })
      .select('a', 'b', 'c', 'd'),
  ),
);
expectType<Date>(row(visits.map(startOf('month', 'at'))));
expectType<Map<number, number>>(inferred(visits.collect(groupingBy(datePart('year', 'at'), count()))));
expectType<Date | undefined>(inferred(visits.collect(max(startOf('day', 'at')))));
expectType<number>(inferred(visits.collect(sum(datePart('day', 'at')))));
expectType<Visit>(
  row(visits.orderBy(startOf('day', 'at'), desc(datePart('hour', 'at'))).distinct(startOf('day', 'at'))),
);
expectType<Visit>(row(visits.where(datePart('weekday', 'at'), '>', 5)));
expectType<Visit>(row(visits.semiJoin(users, { on: [startOf('day', 'at'), startOf('day', 'born')] })));
expectType<number>(row(visits.window({ partitionBy: [startOf('day', 'at')] }, { n: rowNumber() })).n);

// Made before the row is known.
const month = startOf('month', 'at');
const lastHour = datePart('hour', 'left');
expectType<{ month: Date; lastHour: number | undefined; n: number }>(
  row(visits.groupBy({ month, lastHour }).aggregate({ n: count() })),
);
expectType<Date>(inferred(month(visit)));
expectType<number | undefined>(inferred(lastHour(visit)));
expectType<number>(row(visits.map((each) => month(each).getTime())));
expectType<Date>(row(visits.map((each) => startOf('day', 'at')(each))));
expectType<Date>(inferred(startOf('day', (each: Visit) => each.at)(visit)));
expectType<Date>(inferred(startOf('day', new Date())));
expectType<number>(inferred(datePart('year', dayjs(), { timeZone: 'Asia/Tokyo' })));

expectType<Query<Date>>(inferred(dateRange(new Date(), dayjs(), 'day', { step: 2, timeZone: 'UTC' })));

const [summary] = sales.describe();
expectType<string | number | undefined>(inferred(summary?.min));
expectType<number | undefined>(inferred(summary?.mean));
expectType<string>(inferred(sales.toText({ limit: 5 })));
expectType<Promise<string>>(inferred(sales.toAsync().toText()));

// @ts-expect-error
visits.map(startOf('days', 'at'));
// @ts-expect-error
visits.map(datePart('week', 'at'));
// @ts-expect-error
visits.extend({ day: startOf('day', 'ta') });
// @ts-expect-error
visits.groupBy({ day: startOf('day', 'page') });
// @ts-expect-error
visits.map(startOf('day', 'plain'));
// @ts-expect-error
visits.map(startOf('day', (each) => each.page));
// @ts-expect-error
sales.extend({ month });
// @ts-expect-error
dateRange('2024-01-01', new Date(), 'day');
