import { DAY } from '../../values/milliseconds.js';
import { firstDayOf, monthOf } from '../../values/months.js';
import type { Code } from './code.js';

/** The methods of a date that can be answered from its time, without making it. */
const FROM_TIME = new Map<string, (time: number) => number>([
  ['getTime', sameTime],
  ['valueOf', sameTime],
  ['getUTCFullYear', utcYear],
  ['getUTCMonth', utcMonth],
  ['getUTCDate', utcDate],
]);

/** The text of a call without arguments on the date with this time, if the date is not needed for it. */
export function dateMethodText(code: Code, time: string, method: string): string | undefined {
  const fromTime = FROM_TIME.get(method);
  return fromTime === sameTime ? time : fromTime && code.call(fromTime, time);
}

function sameTime(time: number): number {
  return time;
}

function utcYear(time: number): number {
  return Number.isNaN(time) ? time : 1970 + Math.floor(monthOf(Math.floor(time / DAY)) / 12);
}

function utcMonth(time: number): number {
  if (Number.isNaN(time)) return time;
  const month = monthOf(Math.floor(time / DAY));
  return month - Math.floor(month / 12) * 12;
}

function utcDate(time: number): number {
  if (Number.isNaN(time)) return time;
  const day = Math.floor(time / DAY);
  return day - firstDayOf(monthOf(day)) + 1;
}
