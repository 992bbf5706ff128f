import type { DatePart, TimeUnit } from '../../planner/expr/calendar.js';
import { DAY, HOUR, MINUTE } from './milliseconds.js';
import { firstDayOf, monthOf } from './months.js';
import { firstChange, type Zone } from './zones.js';

/** The units that are counted by the clock, with their lengths. */
export const CLOCK_UNITS = { hour: HOUR, minute: MINUTE };

export type CalendarUnit = Exclude<TimeUnit, keyof typeof CLOCK_UNITS>;

/** The units that are whole months, with their lengths. */
export const MONTH_UNITS = { year: 12, quarter: 3, month: 1 };

/** 1 January 1970 was a Thursday. */
export const FIRST_WEEKDAY = 4;

const roundDown = (value: number, size: number): number => Math.floor(value / size) * size;
const modulo = (value: number, size: number): number => value - roundDown(value, size);

/** The time at which the period that holds a day begins. */
export function startByCalendar(unit: CalendarUnit, day: number, zone: Zone, weekStart: number): number {
  return startOfDay(firstDayOfPeriod(unit, day, weekStart), zone);
}

function firstDayOfPeriod(unit: CalendarUnit, day: number, weekStart: number): number {
  switch (unit) {
    case 'day':
      return day;
    case 'week':
      return day - modulo(day + FIRST_WEEKDAY - weekStart, 7);
    case 'month':
      return firstDayOf(monthOf(day));
    case 'quarter':
      return firstDayOf(roundDown(monthOf(day), MONTH_UNITS.quarter));
    case 'year':
      return firstDayOf(roundDown(monthOf(day), MONTH_UNITS.year));
  }
}

/** The first of two midnights, or the time at which the clocks jump over one. */
export function startOfDay(day: number, zone: Zone): number {
  const midnight = day * DAY;
  const time = zone.timeOf(midnight);
  const offset = zone.offsetAt(time);
  if (time + offset === midnight) return time;
  return firstChange((each) => zone.offsetAt(each), midnight - offset, time);
}

/**
 * An hour begins whenever the clocks reach a whole hour, even if they are changed at that very time. So the hour that
 * is repeated in autumn counts as two separate hours, and the result is never later than `time`.
 */
export function startByClock(size: number, time: number, zone: Zone): number {
  const offset = zone.offsetAt(time);
  const start = roundDown(time + offset, size) - offset;
  const earlierOffset = zone.offsetAt(start);
  if (earlierOffset === offset) return start;
  const byEarlier = roundDown(time + earlierOffset, size) - earlierOffset;
  return zone.offsetAt(byEarlier - 1) === earlierOffset ? byEarlier : byEarlier - size;
}

/** The day that a zone's calendar shows at a time. */
export function dayAt(time: number, zone: Zone): number {
  return Math.floor((time + zone.offsetAt(time)) / DAY);
}

export function partByCalendar(part: Exclude<DatePart, keyof typeof CLOCK_UNITS>, day: number): number {
  switch (part) {
    case 'year':
      return 1970 + Math.floor(monthOf(day) / 12);
    case 'quarter':
      return Math.floor(modulo(monthOf(day), 12) / 3) + 1;
    case 'month':
      return modulo(monthOf(day), 12) + 1;
    case 'day':
      return day - firstDayOf(monthOf(day)) + 1;
    case 'weekday':
      return modulo(day + FIRST_WEEKDAY - 1, 7) + 1;
  }
}

/** How many whole units of `size` a zone's clocks show beyond the last whole `period`. */
export function partByClock(size: number, period: number, time: number, zone: Zone): number {
  return Math.floor(modulo(time + zone.offsetAt(time), period) / size);
}
