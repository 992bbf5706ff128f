import { DAY } from '../../values/milliseconds.js';
import { inCycles } from '../dialects/iso-text.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { infix, SQL, type Sql } from '../tree/sql.js';
import { cases } from '../values/condition.js';
import { constant, type Scalar, scalar, storageOf, type Value, wholeNumber } from '../values/value.js';
import { isNotANumber } from './compare.js';

const HOUR = 3_600_000;
const MINUTE = 60_000;
/** 1 January 1970 was a Thursday. */
const FIRST_WEEKDAY = 4;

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

/** A part of a date that a callback made, which may be invalid or far off. */
function partOfAnyTime(date: Scalar, method: string, statement: Statement): Scalar {
  const { years, rest } = inCycles(date.sql);
  const part = datePart(CALENDAR_PARTS.has(method) ? rest : date.sql, method, statement);
  const sql = method === 'getUTCFullYear' ? infix('+', part, years) : part;
  return scalar('number', cases([[isNotANumber(date, statement), date.sql]], sql), { optional: date.optional });
}

/** JavaScript throws for an invalid date, so there this is `undefined`. */
function isoText(date: Scalar, statement: Statement): Scalar {
  const { dialect } = statement;
  if (dialect.isoText === undefined) throw unsupported("a date's toISOString()");
  return scalar('string', dialect.isoText(date.sql), { optional: date.optional || date.mayBeNaN });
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
