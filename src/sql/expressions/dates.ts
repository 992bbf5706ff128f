import { DAY } from '../dialects/dialect.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { scalar, type Value } from '../values/value.js';

const HOUR = 3_600_000;
const MINUTE = 60_000;
/** 1 January 1970 was a Thursday. */
const FIRST_WEEKDAY = 4;

/**
 * A call of a date's method. It gives `undefined` where the date is missing.
 * @example callDateMethod(born, 'getUTCFullYear', statement)
 */
export function callDateMethod(date: Value, method: string, statement: Statement): Value {
  const { sql, optional } = statement.typed(date);
  return scalar('number', datePart(sql, method, statement), { optional, mayBeNaN: false });
}

function datePart(time: string, method: string, statement: Statement): string {
  const whole = (unit: number): string => `floor(${time} / ${unit})`;
  const modulo = (count: string, period: number): string => `(${count} - ${period} * floor(${count} / ${period}))`;
  const calendar = (part: string): string =>
    statement.toDouble(`extract(${part} FROM ${statement.dialect.dateOfDay(whole(DAY))})`);
  switch (method) {
    case 'getTime':
    case 'valueOf':
      return time;
    case 'getUTCFullYear':
      return calendar('year');
    case 'getUTCMonth':
      return `(${calendar('month')} - 1)`;
    case 'getUTCDate':
      return calendar('day');
    case 'getUTCDay':
      return modulo(`(${whole(DAY)} + ${FIRST_WEEKDAY})`, 7);
    case 'getUTCHours':
      return modulo(whole(HOUR), 24);
    case 'getUTCMinutes':
      return modulo(whole(MINUTE), 60);
    case 'getUTCSeconds':
      return modulo(whole(1000), 60);
    case 'getUTCMilliseconds':
      return modulo(time, 1000);
    default:
      throw unsupported(`a date's ${method}()`, 'Use getTime() or one of the getUTC methods');
  }
}
