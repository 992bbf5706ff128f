import type { CalendarQuestion } from '../../planner/expr/calendar.js';
import { QuernError } from '../errors.js';
import { partOfTime, startOfPeriod } from '../values/calendar.js';
import { showInstance } from '../values/lookalikes.js';
import { fixForMoment, timeOfMoment } from '../values/moments.js';
import { MAX_TIME, type Zone, zoneNamed } from '../values/zones.js';

/** The answer for a time, as a number: a part, or the time of a start. It is `NaN` for an invalid date. */
export function answerForTime(question: CalendarQuestion): (time: number) => number {
  const zone = zoneNamed(question.timeZone) as Zone;
  if (question.name === 'datePart') {
    const { unit } = question;
    return (time) => (Number.isNaN(time) ? time : partOfTime(unit, time, zone));
  }
  const { unit, weekStart } = question;
  return (time) => {
    const start = Number.isNaN(time) ? time : startOfPeriod(unit, time, zone, weekStart);
    return start >= -MAX_TIME ? start : Number.NaN;
  };
}

/** The same for a row's value. Two answers are equal just if the results are, so a group needs no `Date` for each row. */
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
