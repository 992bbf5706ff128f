import { BoundedCache } from '../../planner/bounded-cache.js';
import type { CalendarQuestion } from '../../planner/expr/calendar.js';
import { QuernError } from '../errors.js';
import { dayAt, partByCalendar, partByClock, startByCalendar, startByClock } from '../values/calendar.js';
import { DayCache } from '../values/day-cache.js';
import { showInstance } from '../values/lookalikes.js';
import { DAY, HOUR, MAX_TIME, MINUTE } from '../values/milliseconds.js';
import { fixForMoment, timeOfMoment } from '../values/moments.js';
import { type Zone, zoneNamed } from '../values/zones.js';

/** A part of a time, or the time of a start. It is `NaN` for an invalid date. */
type Answer = (time: number) => number;

/**
 * Each answer caches the days that it has seen. They are shared, since a selector is often made anew for each run or
 * row.
 */
const answers = /* @__PURE__ */ new BoundedCache<string, Answer>(64);

export function answerForTime(question: CalendarQuestion): Answer {
  return answers.getOrCreate(Object.values(question).join(), () => createAnswer(question));
}

function createAnswer(question: CalendarQuestion): Answer {
  const zone = zoneNamed(question.timeZone) as Zone;
  if (question.name === 'datePart') {
    const { unit } = question;
    if (unit === 'hour') return (time) => partByClock(HOUR, DAY, time, zone);
    if (unit === 'minute') return (time) => partByClock(MINUTE, HOUR, time, zone);
    return byDay(zone, (day) => partByCalendar(unit, day));
  }
  const { unit, weekStart } = question;
  if (unit === 'hour') return (time) => clipped(startByClock(HOUR, time, zone));
  if (unit === 'minute') return (time) => clipped(startByClock(MINUTE, time, zone));
  return byDay(zone, (day) => clipped(startByCalendar(unit, day, zone, weekStart)));
}

function byDay(zone: Zone, answer: (day: number) => number): Answer {
  const days = new DayCache((day) => (Number.isNaN(day) ? day : answer(day)));
  return (time) => days.get(dayAt(time, zone));
}

/** A period may begin before the first date that there is. */
function clipped(start: number): number {
  return start >= -MAX_TIME ? start : Number.NaN;
}

/**
 * Answers for a row's value, as a number. Equal numbers mean equal results, so grouping needs no `Date` for each row.
 */
export function createCalendarKey(question: CalendarQuestion): (value: unknown) => number | undefined {
  const answer = answerForTime(question);
  return (value) => {
    if (value instanceof Date) return answer(value.getTime());
    return value === undefined || value === null ? undefined : answer(timeOfOther(value, question.name));
  };
}

/** The meaning of `startOf` and `datePart`. */
export function createCalendar(question: CalendarQuestion): (value: unknown) => Date | number | undefined {
  const keyOf = createCalendarKey(question);
  if (question.name === 'datePart') return keyOf;
  return (value) => {
    const start = keyOf(value);
    return start === undefined ? undefined : new Date(start);
  };
}

function timeOfOther(value: unknown, step: string): number {
  const time = timeOfMoment(value);
  if (time !== undefined) return time;
  throw new QuernError('NOT_A_DATE', `${step}: ${showInstance(value)} is not a date. ${fixForMoment(value)}`);
}
