import { parseIsoDate } from '../../values/iso-date.js';
import { DAY } from '../../values/milliseconds.js';
import type { Zone } from '../../values/zones.js';
import { BadCell } from './bad-cell.js';

/** The order of a date's parts, or `'excel'` for days since 30 December 1899. */
export type DateFormat = 'DMY' | 'MDY' | 'YMD' | 'excel';

/** How a column's dates are written. Only a format that the user gave makes a year of two digits readable. */
export interface DateStyle {
  readonly format: DateFormat | undefined;
  readonly isGiven: boolean;
  /** Whether the format is that of other columns, so that a cell against it shows the guess to be wrong. */
  readonly isGuessed?: boolean;
  /** Of a date that names none. Without it, UTC. */
  readonly zone?: Zone | undefined;
}

export const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const WEEKDAY = /(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?/.source;
const PART = /(\d{1,4}|[a-z]{3,9})(?:(?<=\d)(?:st|nd|rd|th))?/.source;
const GAP = /(?:[-/]|[.,] ?| )/.source;
const TIME = /(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)?(?: ?([ap])\.?m\.?)?/.source;
// An hour of one digit needs the name before it, as in GMT+1. JavaScript adds the zone's full name in brackets.
const OFFSET = /([+-](?:\d\d|(?<=[CT] ?[+-])\d)(?::?\d\d)?)(?: \([^)]*\))?/.source;
const ZONE = `(?: ?(Z|UTC|GMT))? ?(?:${OFFSET})?`;
const ISO_ZONE = /:\d\d(?:[.,]\d+)? ?[Z+-]/i;
const ZONE_BY_LETTERS = /:\d\d(?: ?[AP]M)? (?![AP]M|UTC|GMT)[A-Z]{2,5}$/;
const WRITTEN_DATE = new RegExp(`^${WEEKDAY}${PART}${GAP}${PART}${GAP}${PART}\\.?(?:(?:T|,? )${TIME}${ZONE})?$`, 'i');
const COMPACT_DATE = /^((?:1[6-9]|2[01])\d\d)(\d\d)(\d\d)$/;
const COMPACT_FORMS = { YMD: /^(\d{4})(\d\d)(\d\d)$/, DMY: /^(\d\d)(\d\d)(\d{4})$/, MDY: /^(\d\d)(\d\d)(\d{4})$/ };
/** What `toISOString` gives outside the years 0 to 9999. */
const FAR_DATE = /^[+-]\d{6}-\d\d-\d\dT[\d:.]+Z$/;
const DAY_COUNT = /^\d{1,7}(?:[.,]\d+)?$/;

const EXCEL_EPOCH = Date.UTC(1899, 11, 30);
/** Excel counts a 29 February 1900 that never was. */
const EXCEL_LEAP_DAY = 60;
/** As in POSIX, 69 is 1969 and 68 is 2068. */
export const FIRST_SHORT_YEAR = 69;

const NOT_A_DATE = new BadCell('is not a date, such as 2024-03-31 or 2024-03-31 14:30.');
const NOT_IN_ORDER = new BadCell("is not a date with its parts in this column's order. Check dateFormat.");
const ORDER_DISPROVED = new BadCell(
  "has its day and month in another order than the file's other dates, by which this column was read. " +
    "Pass dateFormat: 'DD/MM/YYYY' or dateFormat: 'MM/DD/YYYY'.",
  true,
);
const NAMED_ZONE = new BadCell(
  "has a time zone abbreviation, which is ambiguous. Declare the column as 'string', and convert it in a step.",
);
const MAYBE_DAY_COUNT = new BadCell("is not a date. If it is a spreadsheet's count of days, pass dateFormat: 'excel'.");
const AMBIGUOUS_ORDER = new BadCell(
  'may have the day or the month first, and the file does not settle which. ' +
    "Pass dateFormat: 'DD/MM/YYYY' or dateFormat: 'MM/DD/YYYY'.",
  true,
);
const AMBIGUOUS_YEAR = new BadCell(
  "has a year of two digits. Pass a dateFormat, such as 'DD/MM/YY' or 'MM/DD/YY', to read it as 1969 to 2068.",
  true,
);

/** The order that a user's format states. Separators and a time are found without it. */
export function readDateFormat(format: string): DateFormat | undefined {
  if (format === 'excel') return format;
  const date = format.toUpperCase().replace(/[^A-Z]*T?[^A-Z]*H.*$/, '');
  const order = date.replace(/[^A-Z]/g, '').replace(/(.)\1+/g, '$1');
  return order === 'DMY' || order === 'MDY' || order === 'YMD' ? order : undefined;
}

/** The order of day and month, if the text is a date of three numbers in just one of the two. */
export function dateOrderShownBy(text: string): DateFormat | undefined {
  if (!/^\D*\d\d?\W+\d\d?\W+\d{4}/.test(text)) return undefined;
  const isDayFirst = readDate(text, { format: 'DMY', isGiven: false }) instanceof Date;
  const isMonthFirst = readDate(text, { format: 'MDY', isGiven: false }) instanceof Date;
  if (isDayFirst === isMonthFirst) return undefined;
  return isDayFirst ? 'DMY' : 'MDY';
}

/** Reads a date, with or without a time. */
export function readDate(text: string, style: DateStyle): Date | BadCell {
  const inZone = (date: Date | BadCell, namesZone: boolean): Date | BadCell =>
    style.zone === undefined || namesZone || date instanceof BadCell
      ? date
      : new Date(style.zone.timeOf(date.getTime()));

  const iso = parseIsoDate(text);
  if (iso !== undefined) return style.zone === undefined ? iso : inZone(iso, ISO_ZONE.test(text));
  if (FAR_DATE.test(text) && !Number.isNaN(Date.parse(text))) return new Date(text);
  if (style.format === 'excel' && DAY_COUNT.test(text))
    return inZone(fromDayCount(Number(text.replace(',', '.'))), false);

  const format = style.format === 'excel' ? undefined : style.format;
  const compact = style.isGiven && format !== undefined ? COMPACT_FORMS[format] : COMPACT_DATE;
  const parts = WRITTEN_DATE.exec(text.replace(/\s+/g, ' ')) ?? compact.exec(text);
  if (parts === null) {
    if (ZONE_BY_LETTERS.test(text)) return NAMED_ZONE;
    return DAY_COUNT.test(text) ? MAYBE_DAY_COUNT : NOT_A_DATE;
  }
  const [zoneName, offset] = parts.slice(8);
  const date = dateOfParts(parts, format, style.isGiven);
  return date === NOT_IN_ORDER && style.isGuessed ? ORDER_DISPROVED : inZone(date, (zoneName ?? offset) !== undefined);
}

function dateOfParts(parts: readonly string[], format: DateFormat | undefined, isGiven: boolean): Date | BadCell {
  const [, first = '', second = '', third = ''] = parts;
  const time = isoTime(parts.slice(4));
  if (time === undefined) return NOT_A_DATE;

  if (/^\d{4}$/.test(first)) return dateOf(first, second, third, time) ?? NOT_A_DATE;
  if (/^\d\d$/.test(third) && !(isGiven && format !== undefined)) {
    const readings = [dateOf(third, second, first, time), dateOf(third, first, second, time)];
    return (readings[0] ?? readings[1] ?? dateOf(first, second, third, time)) ? AMBIGUOUS_YEAR : NOT_A_DATE;
  }
  if (format === 'YMD' && third.length <= 2) return dateOf(first, second, third, time) ?? NOT_IN_ORDER;

  const dayFirst = dateOf(third, second, first, time);
  const monthFirst = dateOf(third, first, second, time);
  const either = dayFirst ?? monthFirst;
  if (either === undefined) return NOT_A_DATE;
  const namesMonth = /\D/.test(first + second);
  if (namesMonth) return either;
  if (format === 'DMY') return dayFirst ?? NOT_IN_ORDER;
  if (format === 'MDY') return monthFirst ?? NOT_IN_ORDER;
  if (format === 'YMD') return NOT_IN_ORDER;
  return dayFirst && monthFirst && Number(first) !== Number(second) ? AMBIGUOUS_ORDER : either;
}

/** A day that every month has, alone or with a UTC time: there `Date.parse` agrees with `parseIsoDate`. */
const PLAIN_DATE =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z)?$/;

/** The fast path of `readDate`, for the commonest ISO dates. */
export function readPlainDate(text: string): Date | undefined {
  return PLAIN_DATE.test(text) ? new Date(text) : undefined;
}

/** A time as a spreadsheet counts it, if it is not before 1900. */
export function toDayCount(time: number): number | undefined {
  const days = (time - EXCEL_EPOCH) / DAY;
  const count = days < EXCEL_LEAP_DAY + 1 ? days - 1 : days;
  return count >= 1 ? count : undefined;
}

function fromDayCount(days: number): Date | BadCell {
  if (Math.floor(days) === EXCEL_LEAP_DAY) return NOT_A_DATE;
  return new Date(EXCEL_EPOCH + Math.round((days < EXCEL_LEAP_DAY ? days + 1 : days) * DAY));
}

function isoTime([hourText, minute, seconds = '', half, , offset = '']: (string | undefined)[]): string | undefined {
  if (hourText === undefined) return '';
  let hour = Number(hourText);
  if (half !== undefined) {
    if (hour > 12) return undefined;
    hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  }
  return `T${String(hour).padStart(2, '0')}:${minute}${seconds}${offset.replace(/(?<=^[+-])\d(?::?\d\d)?$/, '0$&')}`;
}

/** Respells the parts as ISO 8601, so that what makes a date valid is defined in one place. */
function dateOf(year: string, month: string, day: string, time: string): Date | undefined {
  const century = year.length !== 2 ? '' : Number(year) >= FIRST_SHORT_YEAR ? '19' : '20';
  const name = month.toLowerCase();
  const monthNumber = /^\d/.test(month) ? month : String(MONTHS.findIndex((full) => full.startsWith(name)) + 1);
  return parseIsoDate(`${century}${year}-${monthNumber.padStart(2, '0')}-${day.padStart(2, '0')}${time}`);
}
