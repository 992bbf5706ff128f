import type { CalendarQuestion, DatePart, TimeUnit } from '../../planner/expr/calendar.js';
import { field } from '../../planner/expr/expr.js';
import { provideCalendar } from '../backends/catalog/provide.js';
import { MARK, type Mark, type UserFunction } from '../closures/marks.js';
import { createCalendar } from '../expressions/calendar.js';
import { evaluator } from '../expressions/evaluate.js';
import { timeOfMoment } from '../values/moments.js';
import { readOptions } from './arguments.js';
import { readKey } from './callbacks.js';
import type { CheckedSelector } from './params.js';
import { DATE_PARTS, readUnit, readWeekStart, readZoneName, TIME_UNITS } from './time-arguments.js';
import type { IfMissing, Selected, Selecting, SelectorOf } from './types/selectors.js';
import type { FromDateField, Moment, StartOfOptions, ZoneOptions } from './types/time.js';

/**
 * A selector for the `Date` at which a date's year, quarter, month, week, day, hour or minute begins, by the calendar of
 * a time zone. It gives `undefined` for a missing date, and can also be called on a row.
 * @example from(sales).groupBy({ month: startOf('month', 'date', { timeZone: 'Asia/Tokyo' }) }).aggregate({ n: count() })
 */
export function startOf<T, S extends SelectorOf<T, Moment>>(
  unit: TimeUnit,
  selector: Selecting<T, S>,
  options?: StartOfOptions,
): (row: T) => Date | IfMissing<Selected<T, S>>;
export function startOf<Name extends string>(
  unit: TimeUnit,
  name: Name,
  options?: StartOfOptions,
): FromDateField<Name, Date>;
/**
 * The `Date` at which the period that holds one date begins, as for the start of a `dateRange`.
 * @example startOf('month', new Date(), { timeZone: 'Asia/Tokyo' })
 */
export function startOf(unit: TimeUnit, date: Moment, options?: StartOfOptions): Date;
export function startOf(unit: unknown, selector: unknown, options?: unknown): unknown {
  const name = 'startOf';
  const { timeZone, weekStart } = readOptions(options, ['timeZone', 'weekStart'], name);
  const question: CalendarQuestion = {
    name,
    unit: readUnit(unit, TIME_UNITS, name, 'the unit'),
    timeZone: readZoneName(timeZone, name),
    weekStart: readWeekStart(weekStart, name),
  };
  return answerOrSelector(question, selector);
}

/**
 * A selector for a number that a time zone's calendar or clock shows at a date. Months count from 1, and weekdays from 1
 * for Monday. It gives `undefined` for a missing date, and can also be called on a row.
 * @example from(flights).groupBy({ hour: datePart('hour', 'date') }).aggregate({ delay: average('delay') })
 */
export function datePart<T, S extends SelectorOf<T, Moment>>(
  part: DatePart,
  selector: Selecting<T, S>,
  options?: ZoneOptions,
): (row: T) => number | IfMissing<Selected<T, S>>;
export function datePart<Name extends string>(
  part: DatePart,
  name: Name,
  options?: ZoneOptions,
): FromDateField<Name, number>;
/**
 * The number that a time zone's calendar or clock shows at one date.
 * @example datePart('weekday', new Date(), { timeZone: 'Asia/Tokyo' })
 */
export function datePart(part: DatePart, date: Moment, options?: ZoneOptions): number;
export function datePart(part: unknown, selector: unknown, options?: unknown): unknown {
  const name = 'datePart';
  const { timeZone } = readOptions(options, ['timeZone'], name);
  const question: CalendarQuestion = {
    name,
    unit: readUnit(part, DATE_PARTS, name, 'the part'),
    timeZone: readZoneName(timeZone, name),
  };
  return answerOrSelector(question, selector);
}

function answerOrSelector(question: CalendarQuestion, given: unknown): unknown {
  if (timeOfMoment(given) !== undefined) return createCalendar(question)(given);
  return calendarSelector(question, readKey(given, question.name, 'the selector'));
}

/** A function of the row whose mark lets a step put an expression in its place. */
function calendarSelector(question: CalendarQuestion, of: CheckedSelector): UserFunction {
  provideCalendar();
  const read = typeof of === 'function' ? of : evaluator(field(...[of].flat()), []);
  const answer = createCalendar(question);
  const selector: UserFunction = (row) => answer(read(row));
  const mark: Mark = { inner: selector, calendar: { question, of }, ...(typeof of !== 'function' && { pure: true }) };
  return Object.defineProperty(selector, MARK, { value: mark });
}
