import { Temporal } from '@js-temporal/polyfill';
import dayjs from 'dayjs';
import { DateTime } from 'luxon';
import * as quern from 'quern';
import { count, datePart, dateRange, desc, from, groupingBy, impure, max, pure, rowNumber, startOf } from 'quern';
import * as lite from 'quern/lite';
import { table } from 'quern/table';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { always, assertRefusal } from '../behaviour/modes.js';
import * as model from '../differential/model/time.js';
import { CHANGES, rowsAround, selectorsBy, UNITS } from './hard-times.js';

const startAt = (unit, time, options?) => startOf(unit, 'at', options)({ at: new Date(time) });
const texts = (dates) => dates.toArray().map((date) => date.toISOString().slice(0, 16));
const between = (start, end, unit, options?) => texts(dateRange(new Date(start), new Date(end), unit, options));

afterEach(() => vi.unstubAllEnvs());

describe.each(CHANGES)('%s', (_, timeZone, time) => {
  const rows = rowsAround(time);

  it('gives the starts and parts that Temporal does', () => {
    vi.stubEnv('TZ', 'Pacific/Marquesas');
    const expected = from(rows).extend(selectorsBy(model, timeZone)).toArray();
    for (const source of [rows, table(rows)]) {
      for (const compile of [false, true]) {
        expect(from(source).options({ compile }).extend(selectorsBy(quern, timeZone)).toArray()).toEqual(expected);
      }
    }
  });

  it.each(['hour', 'day', 'month'])('gives the ranges by the %s that Temporal does', (unit) => {
    const length = { hour: 3.6e6, day: 8.64e7, month: 2.63e9 }[unit];
    const [near, end] = [-2, 3].map((count) => new Date(Date.parse(time) + count * length));
    for (const start of [near, startAt(unit, near, { timeZone }), new Date(time)]) {
      for (const options of [{ timeZone }, { timeZone, step: 2 }]) {
        expect(dateRange(start, end, unit, options).toArray()).toEqual(model.datesBetween(start, end, unit, options));
      }
    }
  });

  it.each(UNITS)('has the start of each %s in a range, so that gaps can be filled', (unit) => {
    const starts = rows.flatMap(({ at }) => (at ? startAt(unit, at, { timeZone }).getTime() : []));
    const range = dateRange(new Date(Math.min(...starts)), new Date(Math.max(...starts) + 1), unit, { timeZone });
    const times = range.map(Number).toSet();
    expect(starts.filter((start) => !times.has(start))).toEqual([]);
  });
});

describe('startOf', () => {
  it('answers at once for one date, as datePart does', () => {
    const options = { timeZone: 'America/New_York' };
    for (const date of [new Date('2024-03-11T03:30Z'), dayjs('2024-03-11T03:30Z')]) {
      expect(startOf('day', date, options)).toEqual(new Date('2024-03-10T05:00Z'));
      expect(datePart('weekday', date, options)).toBe(7);
    }
  });

  it.each([
    ['day', '2018-11-04T12:00Z', { timeZone: 'America/Sao_Paulo' }, '2018-11-04T03:00Z'],
    ['day', '2020-11-01T12:00Z', { timeZone: 'America/Havana' }, '2020-11-01T04:00Z'],
    ['hour', '2024-11-03T05:30Z', { timeZone: 'America/New_York' }, '2024-11-03T05:00Z'],
    ['hour', '2024-11-03T06:30Z', { timeZone: 'America/New_York' }, '2024-11-03T06:00Z'],
    ['hour', '2024-01-01T00:00Z', { timeZone: 'asia/kathmandu' }, '2023-12-31T23:15Z'],
    ['week', '2021-01-03T12:00Z', {}, '2020-12-28T00:00Z'],
    ['week', '2021-01-03T12:00Z', { weekStart: 7 }, '2021-01-03T00:00Z'],
    ['quarter', '0004-02-29T12:00Z', {}, '0004-01-01T00:00Z'],
    ['month', '+275760-09-13T00:00Z', { timeZone: 'Asia/Tokyo' }, '+275760-08-31T15:00Z'],
    ['year', '-271821-04-20T00:00Z', {}, 'invalid'],
    ['day', 'invalid', { timeZone: 'Asia/Tokyo' }, 'invalid'],
  ])('the %s of %s with %o begins at %s', (unit, time, options, start) => {
    expect(startAt(unit, time, options)).toEqual(new Date(start));
  });

  it('agrees with Date on every day of 800 years', () => {
    const [year, month, day] = ['year', 'month', 'day'].map((part) => datePart(part, []));
    const days = dateRange(new Date('1600-01-01'), new Date('2400-01-01'), 'day');
    expect(days.count()).toBe(2 * 146_097);
    const wrong = (date) =>
      Date.UTC(year(date), month(date) - 1, day(date)) !== date.getTime() || day(date) !== date.getUTCDate();
    expect(days.find(wrong)).toBeUndefined();
  });

  it('takes the moments of other libraries, whatever their own zones', () => {
    const time = Date.parse('1969-12-31T23:30Z');
    const instant = Temporal.Instant.fromEpochMilliseconds(time);
    const moments = [
      dayjs(time),
      DateTime.fromMillis(time, { zone: 'Asia/Tokyo' }),
      instant.add({ nanoseconds: 1 }),
      instant.toZonedDateTimeISO('Asia/Tokyo'),
    ];
    expect(from(moments).map(startOf('day', [])).distinct().toArray()).toEqual([new Date('1969-12-31')]);
  });
});

describe('as a selector', () => {
  const rows = ['2024-01-31', '2024-02-01', undefined, '2024-01-01', 'invalid'].map((at, id) => ({
    id,
    at: at && new Date(at),
  }));
  const [january, february, invalid] = ['2024-01-01', '2024-02-01', 'invalid'].map((text) => new Date(text));
  const month = startOf('month', 'at');
  const groups = [
    [january, 2],
    [february, 1],
    [undefined, 1],
    [invalid, 1],
  ];

  always('serves every step that takes one', async (set) => {
    for (const source of [from(rows), from(table(rows)), lite.from(rows)]) {
      const query = set(source);
      const ids = (found) => found.map('id').toArray();
      expect(await query.groupBy({ month }).aggregate({ n: count() }).map(Object.values).toArray()).toEqual(groups);
      expect(await query.groupBy('id', { month }).aggregate({}).map('month').toArray()).toEqual(rows.map(month));
      expect([...(await query.collect(groupingBy(month, count())))]).toEqual(groups);
      expect(await query.collect(max(month))).toEqual(february);
      expect(await ids(query.orderBy(desc(month)))).toEqual([1, 0, 3, 2, 4]);
      expect(await ids(query.distinct(month))).toEqual([0, 1, 2, 4]);
      expect(await ids(query.where(month, '=', january))).toEqual([0, 3]);
      expect(await ids(query.semiJoin([{ at: new Date('2024-01-15') }], { on: [month, month] }))).toEqual([0, 3]);
      expect(
        await query
          .window({ partitionBy: [month] }, { n: rowNumber() })
          .map('n')
          .toArray(),
      ).toEqual([1, 1, 1, 2, 1]);
      expect(await ids(query.filter((row) => month(row) > january))).toEqual([1]);
    }
  });

  always('gives each row one date of its own', async (set) => {
    const twice = set(from(rows)).limit(1).extend({ a: month }).extend({ b: 'a' });
    expect(await twice.filter((row) => row.a === row.b).count()).toBe(1);
    const [first, second] = await set(from([rows[0], rows[3]]))
      .map(month)
      .toArray();
    expect(first).not.toBe(second);
    expect(
      await set(from(rows.slice(0, 2)))
        .map(month)
        .peek((date) => date.setTime(0))
        .distinct()
        .count(),
    ).toBe(1);
  });

  it('is known to the planner', () => {
    const rules = (query) => query.plan().rewrites.map(({ rule }) => rule);
    const grouped = (key) => from(rows).groupBy({ key }).aggregate({ n: count() }).where('key', '>', january);
    for (const key of [month, pure(month)]) expect(rules(grouped(key))).toContain('push-where-below-keys');
    for (const key of [
      impure(month),
      startOf(
        'month',
        impure((row) => row.at),
      ),
    ])
      expect(rules(grouped(key))).toEqual([]);
    expect(rules(from(rows).extend({ month }).where('month', '>', january))).toContain('push-filter-below-map');
    expect(rules(from(rows).extend({ month }).map('id'))).not.toEqual([]);
    expect(grouped(startOf('week', 'at', { timeZone: 'Asia/Tokyo', weekStart: 7 })).explain()).toContain(
      'startOf("week", at, Asia/Tokyo, weekStart 7)',
    );
  });
});

describe('dateRange', () => {
  it('keeps the day of the month where there is one', () => {
    expect(between('2024-01-31', '2024-04-30', 'month')).toEqual([
      '2024-01-31T00:00',
      '2024-02-29T00:00',
      '2024-03-31T00:00',
    ]);
    expect(between('2024-02-29', '2029-01-01', 'year', { step: 2 })).toEqual([
      '2024-02-29T00:00',
      '2026-02-28T00:00',
      '2028-02-29T00:00',
    ]);
  });

  it('is empty unless it ends after it starts, and lazy', () => {
    expect(between('2024-01-01', '2024-01-01', 'day')).toEqual([]);
    expect(between('2024-01-02', '2024-01-01', 'day')).toEqual([]);
    expect(texts(lite.dateRange(dayjs(0), new Date(8.64e15), 'minute').limit(1))).toEqual(['1970-01-01T00:00']);
  });

  it.each(UNITS)('ends when a step of many %ss passes the last date there is', (unit) => {
    const options = { step: Number.MAX_SAFE_INTEGER, timeZone: 'Europe/Paris' };
    expect(dateRange(new Date(0), new Date(8.64e15), unit, options).count()).toBe(1);
  });

  it('shows in a plan', () => {
    expect(dateRange(new Date(0), new Date(9), 'day', { step: 2 }).explain()).toContain('every 2 days in UTC');
  });
});

const [EARLY, LATE] = [new Date(0), new Date(9)];
const monthOf = (at) => () => from([{ at }]).map(startOf('month', 'at')).toArray();

it.each([
  [/startOf: the unit is "months". Use one of year/, 'BAD_ARGUMENT', () => startOf('months', 'at')],
  [/datePart: the part is "week"/, 'BAD_ARGUMENT', () => datePart('week', 'at')],
  [/timeZone is "Mars\/Olympus"/, 'BAD_ARGUMENT', () => startOf('day', 'at', { timeZone: 'Mars/Olympus' })],
  [/timeZone is "BST"/, 'BAD_ARGUMENT', () => datePart('day', 'at', { timeZone: 'BST' })],
  [/timeZone is ""/, 'BAD_ARGUMENT', () => dateRange(EARLY, LATE, 'day', { timeZone: '' })],
  [/no option timezone/, 'BAD_ARGUMENT', () => startOf('day', 'at', { timezone: 'UTC' })],
  [/weekStart is 0/, 'BAD_ARGUMENT', () => startOf('week', 'at', { weekStart: 0 })],
  [/the selector is undefined/, 'BAD_ARGUMENT', () => startOf('day')],
  [/the start is "2024-01-01". Convert text/, 'BAD_ARGUMENT', () => dateRange('2024-01-01', LATE, 'day')],
  [/the end is an invalid date/, 'BAD_ARGUMENT', () => dateRange(EARLY, new Date(Number.NaN), 'day')],
  [/step is 0/, 'BAD_SIZE', () => dateRange(EARLY, LATE, 'day', { step: 0 })],
  [/startOf: "2024-01-01" is not a date. Convert text/, 'NOT_A_DATE', monthOf('2024-01-01')],
  [/0 is not a date. Convert milliseconds/, 'NOT_A_DATE', monthOf(0)],
  [
    /Temporal.PlainDate 2024-01-01 is not a date. It has no time zone/,
    'NOT_A_DATE',
    monthOf(new Temporal.PlainDate(2024, 1, 1)),
  ],
])('refuses with %s', (message, code, run) => assertRefusal(run, code, message));
