import { isDate, isObject } from './kinds.js';
import { MOMENT, ValueKey } from './value-key.js';
import { comparedAs } from './value-objects.js';

/** The whole milliseconds of a `Date`, or of a library's value that equals one. Nothing else has a time. */
export function timeOfMoment(value: unknown): number | undefined {
  const key = comparedAs(value);
  if (isDate(key)) return key.getTime();
  return key instanceof ValueKey && key.family === MOMENT ? (key.key as [number])[0] : undefined;
}

/** How to get a date from a value that is none. */
export function fixForMoment(value: unknown): string {
  if (typeof value === 'string') return "Convert text with new Date(text), or declare its column as 'date'.";
  if (typeof value === 'number') return 'Convert milliseconds with new Date(number).';
  if (isObject(value) && /Temporal\.PlainDate/.test(Object.prototype.toString.call(value))) {
    return 'It has no time zone, so convert it with toZonedDateTime(zone).';
  }
  return "Use a Date, a dayjs or Luxon date, or Temporal's Instant or ZonedDateTime.";
}
