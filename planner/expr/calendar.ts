/** A period of the calendar or the clock. */
export type TimeUnit = 'year' | 'quarter' | 'month' | 'week' | 'day' | 'hour' | 'minute';

/** A number that a calendar or a clock shows. */
export type DatePart = 'year' | 'quarter' | 'month' | 'day' | 'weekday' | 'hour' | 'minute';

/** What to find out about a date. The zone is known to exist, and `weekStart` counts from Monday as 1. */
export type CalendarQuestion =
  | { readonly name: 'startOf'; readonly unit: TimeUnit; readonly timeZone: string; readonly weekStart: number }
  | { readonly name: 'datePart'; readonly unit: DatePart; readonly timeZone: string };
