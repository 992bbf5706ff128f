import type { DatePart, TimeUnit } from '../../planner/expr/calendar.js';
import { fixForMoment, timeOfMoment } from '../values/moments.js';
import { UTC, zoneNamed } from '../values/zones.js';
import { badArgument } from './arguments.js';

export const TIME_UNITS: readonly TimeUnit[] = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute'];
export const DATE_PARTS: readonly DatePart[] = ['year', 'quarter', 'month', 'day', 'weekday', 'hour', 'minute'];

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

export function readUnit<Unit>(unit: unknown, units: readonly Unit[], step: string, role: string): Unit {
  if (units.includes(unit as Unit)) return unit as Unit;
  throw badArgument(step, role, unit, `Use one of ${units.join(', ')}.`);
}

/** Gives a name that a database is likely to know too. `Intl` prefers old names, such as Asia/Calcutta, that some lack. */
export function readZoneName(name: unknown, step: string): string {
  if (name === undefined) return UTC.name;
  const zone = typeof name === 'string' ? zoneNamed(name) : undefined;
  if (typeof name !== 'string' || zone === undefined) {
    throw badArgument(step, 'timeZone', name, "Pass a name such as 'Europe/Paris', or an offset such as '+05:30'.");
  }
  return name.includes('/') && name.toLowerCase() !== zone.name.toLowerCase() ? name : zone.name;
}

export function readWeekStart(day: unknown, step: string): number {
  if (day === undefined) return 1;
  const position = WEEKDAYS.findIndex((name, index) => day === name || day === index + 1);
  if (position >= 0) return position + 1;
  throw badArgument(step, 'weekStart', day, "Pass a day such as 'sunday', or a number from 1 for Monday to 7.");
}

export function readTime(date: unknown, step: string, role: string): number {
  const time = timeOfMoment(date);
  if (time !== undefined && !Number.isNaN(time)) return time;
  throw badArgument(step, role, date, time === undefined ? fixForMoment(date) : 'Pass a valid one.');
}
