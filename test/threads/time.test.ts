import { count, datePart, dateRange, from, startOf } from 'quern';
import { expect, it } from 'vitest';
import { TWO } from './support.js';

const timeZone = 'Australia/Lord_Howe';
const hours = dateRange(new Date('2019-01-01'), new Date('2022-01-01'), 'hour');
const rows = hours
  .indexed()
  .map(([id, at]) => ({ id, at: id % 9 === 0 ? null : at, ...(id > 20_000 && { late: `${id % 5}` }) }))
  .toArray();

it.each([
  [
    'groups by the calendar',
    (query) =>
      query
        .groupBy({ day: startOf('day', 'at', { timeZone }), hour: datePart('hour', (row) => row.at) })
        .aggregate({ n: count() })
        .toArray(),
  ],
  ['describes', (query) => query.describe()],
  ['prints', (query) => query.extend({ week: startOf('week', 'at') }).toText()],
])('%s as one thread does', async (_, run) => {
  expect(await run(from(rows).parallel(TWO))).toEqual(run(from(rows)));
});

it('reads a range of dates', async () => {
  const months = (dates) =>
    dates
      .map(startOf('month', [], { timeZone }))
      .distinct()
      .toArray();
  expect(await months(hours.parallel(TWO))).toEqual(months(hours));
});

it('hands on the error for what is no date', async () => {
  await expect(from(rows).parallel(TWO).map(startOf('day', 'id')).toArray()).rejects.toMatchObject({
    code: 'NOT_A_DATE',
  });
});
