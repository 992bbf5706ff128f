import { DAY } from '../dialects/storage.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, cast, infix, SQL, type Sql } from '../tree/sql.js';
import { cases, holds } from '../values/condition.js';
import { constant, type Scalar, scalar, storageOf, type Value, wholeNumber } from '../values/value.js';
import { isNotANumber } from './compare.js';

/** A date is at most this many milliseconds from 1970. */
export const MAX_TIME = 8.64e15;
const HOUR = 3_600_000;
const MINUTE = 60_000;
/** 1 January 1970 was a Thursday. */
const FIRST_WEEKDAY = 4;

/** The calendar repeats itself after 400 years. */
const CYCLE = { years: 400, milliseconds: 146_097 * DAY };
/** The start of the year 1, and of the year 10000. */
const COMMON_TIMES = [-62_135_596_800_000, 253_402_300_800_000] as const;

const CALENDAR_PARTS = new Map<string, 'year' | 'month' | 'day'>([
  ['getUTCFullYear', 'year'],
  ['getUTCMonth', 'month'],
  ['getUTCDate', 'day'],
]);

/** A call of a date's method. It gives `undefined` where the date is missing. */
export function callDateMethod(date: Value, method: string, statement: Statement): Value {
  const isTime = method === 'getTime' || method === 'valueOf';
  const known = date.type === 'constant' ? (date.value as Date).getTime() : Number.NaN;
  if (isTime && !Number.isNaN(known)) return constant(known);

  if (method === 'toISOString') return isoText(statement.typed(date), statement);
  if (date.type === 'scalar' && date.mayBeNaN && !isTime) return partOfAnyTime(date, method, statement);

  const part = CALENDAR_PARTS.get(method);
  if (part !== undefined && storageOf(date)?.hasCalendar) {
    const { sql, optional } = date as Scalar;
    const number = statement.dialect.calendarPart(part, sql);
    return wholeNumber(part === 'month' ? infix('-', number, SQL`1`) : number, optional);
  }
  const { sql, optional, mayBeNaN } = statement.typed(date);
  const timeOf = isTime && storageOf(date) !== undefined ? (date as Scalar) : undefined;
  return scalar('number', datePart(sql, method, statement), { optional, mayBeNaN, timeOf });
}

/** A time as whole cycles of the calendar since 1970, and a time from 1970 to 2369, which every engine's dates can hold. */
function inCycles(time: Sql): { years: Sql; rest: Sql } {
  const cycles = SQL`floor(${time} / ${CYCLE.milliseconds})`;
  return { years: SQL`${cycles} * ${CYCLE.years}`, rest: SQL`(${time} - ${cycles} * ${CYCLE.milliseconds})` };
}

/** A part of a date that a callback made, which may be invalid or far off. */
function partOfAnyTime(date: Scalar, method: string, statement: Statement): Scalar {
  const { years, rest } = inCycles(date.sql);
  const part = datePart(CALENDAR_PARTS.has(method) ? rest : date.sql, method, statement);
  const sql = method === 'getUTCFullYear' ? infix('+', part, years) : part;
  return scalar('number', cases([[isNotANumber(date, statement), date.sql]], sql), { optional: date.optional });
}

/** JavaScript throws for an invalid date, so there this is `undefined`. */
function isoText(date: Scalar, statement: Statement): Scalar {
  const { isoText: write, types } = statement.dialect;
  if (write === undefined) throw unsupported("a date's toISOString()");
  const { years, rest } = inCycles(date.sql);
  const year = SQL`(${cast(SQL`substr(${write(rest)}, 1, 4)`, types.int32)} + ${cast(years, types.int32)})`;
  const digits = call('lpad', cast(call('abs', year), types.string), SQL`6`, SQL`'0'`);
  const isYearZero = holds(SQL`${date.sql} BETWEEN ${COMMON_TIMES[0] - 366 * DAY} AND 0`);
  const sign = cases([[holds(SQL`${date.sql} < 0`), SQL`'-'`]], SQL`'+'`);
  const farOff = infix(
    '||',
    cases([[isYearZero, SQL`'0000'`]], infix('||', sign, digits)),
    SQL`substr(${write(rest)}, 5)`,
  );
  const sql = cases([
    [holds(SQL`${date.sql} BETWEEN ${COMMON_TIMES[0]} AND ${COMMON_TIMES[1] - 1}`), write(date.sql)],
    [holds(SQL`${call('abs', date.sql)} <= ${MAX_TIME}`), farOff],
  ]);
  return scalar('string', sql, { optional: date.optional || date.mayBeNaN });
}

function datePart(time: Sql, method: string, statement: Statement): Sql {
  const whole = (unit: number): Sql => SQL`floor(${time} / ${unit})`;
  const modulo = (count: Sql, period: number): Sql => SQL`(${count} - ${period} * floor(${count} / ${period}))`;
  const calendar = (part: 'year' | 'month' | 'day'): Sql =>
    statement.toDouble(statement.dialect.calendarPart(part, statement.dialect.dateOfDay(whole(DAY))));
  switch (method) {
    case 'getTime':
    case 'valueOf':
      return time;
    case 'getUTCFullYear':
      return calendar('year');
    case 'getUTCMonth':
      return SQL`(${calendar('month')} - 1)`;
    case 'getUTCDate':
      return calendar('day');
    case 'getUTCDay':
      return modulo(SQL`(${whole(DAY)} + ${FIRST_WEEKDAY})`, 7);
    case 'getUTCHours':
      return modulo(whole(HOUR), 24);
    case 'getUTCMinutes':
      return modulo(whole(MINUTE), 60);
    case 'getUTCSeconds':
      return modulo(whole(1000), 60);
    case 'getUTCMilliseconds':
      return modulo(time, 1000);
    default:
      throw unsupported(`a date's ${method}()`, 'Use getTime(), toISOString() or one of the getUTC methods');
  }
}
