import { isDayjs } from '../../planner/is-dayjs.js';
import { isDecimal, readDecimal } from './decimals.js';
import { MOMENT, ValueKey, type ValueReader } from './value-key.js';

// No library is imported, and none is known by the name of a class, which a minifier changes.

const NANOSECONDS_IN: Readonly<Record<string, number>> = {
  weeks: 6048e11,
  days: 864e11,
  hours: 36e11,
  minutes: 6e10,
  seconds: 1e9,
  milliseconds: 1e6,
  microseconds: 1e3,
  nanoseconds: 1,
};

/** How to read the instances of a library's class, given one of them. */
export function libraryReader(sample: object): ValueReader | undefined {
  const has = (...methods: string[]): boolean => methods.every((name) => name in sample);
  if (isDecimal(sample)) return readDecimal;
  // BSON
  if (has('_bsontype', 'toHexString', 'getTimestamp')) return (id: { toHexString(): string }) => id.toHexString();
  // dayjs, or Luxon's DateTime
  if (isDayjs(sample) || has('toJSDate', 'toMillis', 'hasSame')) return readDate;
  // A duration of dayjs
  if (has('$ms', 'asMilliseconds')) {
    return (span: { asMilliseconds(): number }) => durationKey(span, { milliseconds: span.asMilliseconds() });
  }
  if (has('isLuxonDuration', 'shiftTo')) return readDuration;
  if (has('isLuxonInterval', 'abutsEnd')) {
    return (span: { start: unknown; end: unknown }) =>
      new ValueKey(span, 'interval', span.start ? [span.start, span.end] : Number.NaN);
  }
  return temporalReader(Object.prototype.toString.call(sample).slice('[object '.length, -1));
}

function temporalReader(type: string): ValueReader | undefined {
  switch (type) {
    case 'Temporal.Instant':
    case 'Temporal.ZonedDateTime':
      return readMoment;
    case 'Temporal.Duration':
      return readDuration;
    case 'Temporal.PlainDate':
    case 'Temporal.PlainDateTime':
    case 'Temporal.PlainTime':
      return (value: object) => new ValueKey(value, type, sortableText(value));
    // A day is the same in every calendar, but a month is not.
    case 'Temporal.PlainYearMonth':
      return (value: object) => new ValueKey(value, type + calendarOf(value), sortableText(value));
    case 'Temporal.PlainMonthDay':
      return (value: { monthCode: string; day: number }) =>
        new ValueKey(value, type + calendarOf(value), [value.monthCode, value.day]);
    default:
      return undefined;
  }
}

function readDate(date: { valueOf(): number }): Date {
  return new Date(date.valueOf());
}

function readMoment(moment: { epochNanoseconds: bigint }): Date | ValueKey {
  const { epochNanoseconds } = moment;
  const rest = ((epochNanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const time = Number((epochNanoseconds - rest) / 1_000_000n);
  return rest === 0n ? new Date(time) : new ValueKey(moment, MOMENT, [time, Number(rest)]);
}

/** ISO text sorts as time does, once every year is positive and equally wide. */
function sortableText(value: object): string {
  const [text = ''] = String(value).split('[');
  return text.replace(/^[+-]?\d{4,}/, (year) => String(Number(year) + 2e6));
}

function calendarOf(value: object): string {
  return /\[.*/.exec(String(value))?.[0] ?? '';
}

type Units = Readonly<Record<string, number | undefined>>;

function readDuration(duration: Units): ValueKey {
  return durationKey(duration, duration);
}

/** A day counts as 24 hours. Months have no fixed length, so a duration that has any can be equal, but not ordered. */
function durationKey(duration: object, units: Units): ValueKey {
  let nanoseconds = 0n;
  for (const [unit, size] of Object.entries(NANOSECONDS_IN)) {
    const amount = units[unit] ?? 0;
    if (!Number.isFinite(amount)) return new ValueKey(duration, 'duration', Number.NaN);
    nanoseconds += BigInt(Math.trunc(amount)) * BigInt(size) + BigInt(Math.round((amount % 1) * size));
  }
  const months = 12 * (units.years ?? 0) + 3 * (units.quarters ?? 0) + (units.months ?? 0);
  return new ValueKey(duration, 'duration', months === 0 ? nanoseconds : [months, nanoseconds], months === 0);
}
