import { DAY, MAX_TIME } from '../../values/milliseconds.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, infix, SQL, type Sql } from '../tree/sql.js';
import { cases, holds } from '../values/condition.js';
import { constant, kindOf, scalar, type Value } from '../values/value.js';
import { isPlainValue, toNumber } from './convert.js';

/** From 1 March of the year 0 to 1 January 1970. */
const DAYS_BEFORE_1970 = 719_468;
const TIME_UNITS = [3_600_000, 60_000, 1000, 1];

const isKnown = (value: Value): boolean =>
  value.type === 'constant' && isPlainValue(value.value) && kindOf(value) !== 'bigint';

/** `new Date(...args)`. An invalid date is NaN. `isTime` says that the argument is what `Date.UTC` gave. */
export function newDate(args: readonly Value[], isTime: boolean, statement: Statement): Value {
  const [only, another] = args;
  if (only === undefined) throw unsupported('this use of new Date()');
  if (another !== undefined) throw unsupported('a date in local time', 'Use new Date(Date.UTC(...))');
  if (only.type === 'constant' && isKnown(only)) return constant(new Date(only.value as string));
  if (kindOf(only) === 'string') throw unsupported('parsing a date', "Declare the column as 'date'");
  const time = toNumber(only, statement);
  const isValidated = isTime || kindOf(only) === 'date';
  return scalar('date', isValidated ? time.sql : clipped(time.sql, statement), {
    mayBeNaN: time.mayBeNaN || !isValidated,
  });
}

/** `Date.UTC(...args)`, by arithmetic alone, since an engine's own dates neither roll over nor reach as far. */
export function timeInUtc(args: readonly Value[], statement: Statement): Value {
  if (args.every(isKnown)) {
    return constant(Date.UTC(...(args.map((arg) => (arg as { value?: unknown }).value) as [number])));
  }
  // Not every engine's operators carry a NaN through, but all carry a NULL.
  const whole = (arg: Value): Sql => {
    const { sql, mayBeNaN } = toNumber(arg, statement);
    return call('trunc', mayBeNaN ? call('nullif', sql, statement.double(Number.NaN)) : sql);
  };
  const [year, month = SQL`0`, day = SQL`1`, ...times] = args.slice(0, 7).map(whole) as [Sql, ...Sql[]];

  const fullYear = cases([[holds(SQL`${year} BETWEEN 0 AND 99`), SQL`${year} + 1900`]], year);
  // Counted from March, so that a leap day ends its year, and five months always have 153 days.
  const months = SQL`(${fullYear} * 12 + ${month} - 2)`;
  const periods = (length: number): Sql => SQL`floor(${months} / ${length})`;
  const leapDays = SQL`${periods(48)} - ${periods(1200)} + ${periods(4800)}`;
  const days = SQL`(floor((153 * ${months} - 11 * ${periods(12)} + 2) / 5) + ${leapDays} - ${DAYS_BEFORE_1970 + 1} + ${day})`;
  const withinDay = times.map((count, index) => SQL`${count} * ${TIME_UNITS[index] as number}`);
  const time = infix('+', SQL`${days} * ${DAY}`, ...(withinDay.length === 0 ? [] : [infix('+', ...withinDay)]));
  return scalar('number', clipped(time, statement));
}

/** Adding 0 turns -0 into 0. */
function clipped(time: Sql, statement: Statement): Sql {
  const isValid = holds(SQL`${call('abs', time)} <= ${statement.double(MAX_TIME)}`);
  return cases([[isValid, SQL`${call('trunc', time)} + 0`]], statement.double(Number.NaN));
}
