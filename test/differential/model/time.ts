// The calendar, by Temporal.
import { Temporal } from '@js-temporal/polyfill';
import { standsFor } from '../application.js';
import { Refusal } from '../failures.js';
import { accident } from './accidents.js';
import { isMissing, selector } from './values.js';

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

const zoned = (date, timeZone = 'UTC') =>
  Temporal.Instant.fromEpochMilliseconds(date.getTime()).toZonedDateTimeISO(timeZone);

function calendarSelector(sel, invalid, answer) {
  return (row) => {
    const value = standsFor(selector(sel)(row));
    if (isMissing(value)) return undefined;
    if (!(value instanceof Date)) return accident(new Refusal('NOT_A_DATE'));
    return Number.isNaN(value.getTime()) ? invalid() : answer(value);
  };
}

const sinceWhole = (time, unit) => ({
  minutes: unit === 'hour' ? time.minute : 0,
  seconds: time.second,
  milliseconds: time.millisecond,
});

/** The last time at which the clocks showed a whole hour or minute, or were changed just as they were about to. */
function startByClock(time, unit) {
  const start = time.subtract(sinceWhole(time, unit));
  if (start.offset === time.offset) return start;
  const change = start.getTimeZoneTransition('next');
  const unchanged = change.withTimeZone(start.offset.slice(0, 6)).add({ seconds: secondsOf(start.offset) });
  const wasWhole = Temporal.Duration.from(sinceWhole(unchanged, unit)).blank;
  return wasWhole ? change : startByClock(change.subtract({ milliseconds: 1 }), unit);
}

/** Temporal has no zone for an offset with seconds. */
const secondsOf = (offset) => Number(offset[0] + (offset.slice(7) || 0));

function startOfZoned(time, unit, weekStart = 1) {
  if (unit === 'hour' || unit === 'minute') return startByClock(time, unit);
  let day = time.toPlainDate();
  const firstWeekday = WEEKDAYS.indexOf(weekStart) + 1 || weekStart;
  while (unit === 'week' && day.dayOfWeek !== firstWeekday) day = day.subtract({ days: 1 });
  if (unit === 'month') day = day.with({ day: 1 });
  if (unit === 'quarter') day = day.with({ month: day.month - ((day.month - 1) % 3), day: 1 });
  if (unit === 'year') day = day.with({ month: 1, day: 1 });
  return day.toZonedDateTime(time.timeZoneId);
}

export const startOf = (unit, sel, { timeZone, weekStart } = {}) =>
  calendarSelector(
    sel,
    () => new Date(Number.NaN),
    (date) => new Date(startOfZoned(zoned(date, timeZone), unit, weekStart).epochMilliseconds),
  );

export const datePart = (part, sel, { timeZone } = {}) =>
  calendarSelector(
    sel,
    () => Number.NaN,
    (date) => {
      const time = zoned(date, timeZone);
      return part === 'quarter' ? Math.ceil(time.month / 3) : time[part === 'weekday' ? 'dayOfWeek' : part];
    },
  );

export function datesBetween(start, end, unit, { step = 1, timeZone } = {}) {
  const first = zoned(start, timeZone);
  const isByClock = unit === 'hour' || unit === 'minute';
  const isAligned = startOfZoned(first, isByClock ? unit : 'day').equals(first);
  const span = (count) => (unit === 'quarter' ? { months: 3 * count } : { [`${unit}s`]: count });
  const times = new Set<number>();
  for (let count = step, time = first; time.epochMilliseconds < end; count += step) {
    times.add(time.epochMilliseconds);
    if (!isAligned) time = first.add(span(count));
    else if (isByClock) time = startByClock(time.add(span(step)), unit);
    else time = first.toPlainDate().add(span(count)).toZonedDateTime(first.timeZoneId);
  }
  return Array.from(times, (time) => new Date(time));
}
