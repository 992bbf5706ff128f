import { MINUTE } from '../../values/milliseconds.js';
import { UTC, zoneNamed } from '../../values/zones.js';
import { FIRST_SHORT_YEAR, MONTHS, toDayCount } from '../csv/dates.js';
import type { OptionRule } from '../options.js';

/** The UTC fields of `wall` are what the zone's clocks show. Gives `undefined` for a year that would be misread. */
type Part = (wall: Date, offset: number) => string | undefined;

const pad = (value: number, length = 2): string => String(value).padStart(length, '0');
const within = (value: number, first: number, last: number): boolean => value >= first && value <= last;

function monthName(wall: Date): string {
  return (MONTHS[wall.getUTCMonth()] as string).replace(/^./, (letter) => letter.toUpperCase());
}

function offsetText(offset: number): string {
  const minutes = Math.abs(offset) / MINUTE;
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60))}:${pad(Math.floor(minutes % 60))}`;
}

const CENTURY_START = 1900 + FIRST_SHORT_YEAR;

/** As in the formats that `csv` takes, case does not matter here, and `MM` after an hour is the minutes. */
const DATE_PARTS: Readonly<Record<string, Part>> = {
  YYYY: (wall) => (within(wall.getUTCFullYear(), 0, 9999) ? pad(wall.getUTCFullYear(), 4) : undefined),
  YY: (wall) =>
    within(wall.getUTCFullYear(), CENTURY_START, CENTURY_START + 99) ? pad(wall.getUTCFullYear() % 100) : undefined,
  MMMM: monthName,
  MMM: (wall) => monthName(wall).slice(0, 3),
  MM: (wall) => pad(wall.getUTCMonth() + 1),
  M: (wall) => String(wall.getUTCMonth() + 1),
  DD: (wall) => pad(wall.getUTCDate()),
  D: (wall) => String(wall.getUTCDate()),
  SS: (wall) => pad(wall.getUTCSeconds()),
  SSS: (wall) => pad(wall.getUTCMilliseconds(), 3),
  A: (wall) => (wall.getUTCHours() < 12 ? 'AM' : 'PM'),
  Z: (_, offset) => offsetText(offset),
  T: () => 'T',
};

function partsOf(format: string): Part[] | undefined {
  const tokens: string[] = format.toUpperCase().match(/([A-Z])\1*|[^A-Z]+/g) ?? [];
  // Without AM and PM, a clock of twelve hours would lose half of the day.
  const hourOf = (wall: Date): number => (tokens.includes('A') ? wall.getUTCHours() % 12 || 12 : wall.getUTCHours());
  const parts = tokens.map((token, index): Part | undefined => {
    if (!/[A-Z]/.test(token)) return /[\p{Ll}\p{Lu}'"\r\n]/u.test(token) ? undefined : () => token;
    if (token === 'H' || token === 'HH') return (wall) => pad(hourOf(wall), token.length);
    const isAfterHour = tokens.slice(0, index).findLast((earlier) => /[A-Z]/.test(earlier))?.[0] === 'H';
    return token === 'MM' && isAfterHour ? (wall) => pad(wall.getUTCMinutes()) : DATE_PARTS[token];
  });
  const hasField = tokens.some((token) => /[YMDH]/.test(token));
  return hasField && parts.every((part) => part !== undefined) ? parts : undefined;
}

export const DATE_FORMAT: OptionRule = [
  (value) => typeof value === 'string' && (value === 'excel' || partsOf(value) !== undefined),
  "a format made of YYYY, YY, MMMM, MMM, MM, M, DD, D, HH, H, mm, ss, SSS, A and Z, such as 'DD.MM.YYYY HH:mm', or 'excel'",
];

/** Writes valid dates, given checked options. It gives `undefined` for one that the format cannot hold. */
export function dateWriter(
  format: string | undefined,
  timeZone: string | undefined,
  decimal: string,
): (date: Date) => string | undefined {
  const zone = (timeZone === undefined ? undefined : zoneNamed(timeZone)) ?? UTC;
  if (format === undefined && zone === UTC) return (date) => date.toISOString();
  if (format === 'excel') {
    return (date) =>
      toDayCount(date.getTime() + zone.offsetAt(date.getTime()))
        ?.toString()
        .replace('.', decimal);
  }

  const parts = partsOf(format ?? 'YYYY-MM-DDTHH:mm:ss.SSSZ') ?? [];
  const showsOffset = format === undefined || /z/i.test(format);
  return (date) => {
    const exact = zone.offsetAt(date.getTime());
    // Old local times were seconds off the minute, which an offset cannot say.
    const offset = showsOffset ? Math.round(exact / MINUTE) * MINUTE : exact;
    const wall = new Date(date.getTime() + offset);
    const texts = parts.map((part) => part(wall, offset));
    if (!texts.includes(undefined)) return texts.join('');
    return format === undefined ? date.toISOString() : undefined;
  };
}
