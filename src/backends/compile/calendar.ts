import type { CalendarQuestion } from '../../../planner/expr/calendar.js';
import { answerForTime, createCalendar, createCalendarKey } from '../../expressions/calendar.js';
import type { Code } from './code.js';

/** Writes `startOf` or `datePart` of a value. A start stays a number until its `Date` is needed. Grouping needs none. */
export function calendarCode(code: Code, question: CalendarQuestion, value: string): string {
  // A date that a callback changes no longer has the time that it was made from.
  if (code.effects.changes === 'rows') return code.value('value', code.call(createCalendar(question), value));

  const { time, timeOrMissing } = code.deferred.get(value) ?? {};
  let answer = code.call(createCalendarKey(question), value);
  if (time !== undefined) answer = code.call(answerForTime(question), time);
  else if (timeOrMissing !== undefined) {
    answer = `${timeOrMissing} == null ? undefined : ${code.call(answerForTime(question), timeOrMissing)}`;
  }
  const number = code.value('number', answer);
  if (question.name === 'datePart') return number;

  const date = `(${code.variable('date')} ??= ${number} === undefined ? undefined : new Date(${number}))`;
  code.deferred.set(date, { timeOrMissing: number, time: time && number });
  return date;
}
