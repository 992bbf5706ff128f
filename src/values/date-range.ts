import type { TimeUnit } from '../../planner/expr/calendar.js';
import { type CalendarUnit, CLOCK_UNITS, MONTH_UNITS, startByClock, startOfDay } from './calendar.js';
import { DAY, MAX_TIME } from './milliseconds.js';
import { firstDayOf, monthOf } from './months.js';
import type { Zone } from './zones.js';

/** The rows of `dateRange`. Each run gets dates of its own. */
export class DateRange implements Iterable<Date> {
  constructor(
    private readonly start: number,
    private readonly end: number,
    private readonly unit: TimeUnit,
    private readonly step: number,
    private readonly zone: Zone,
  ) {}

  /** For `explain()`. */
  get label(): string {
    const { start, end, unit, step, zone } = this;
    const [first, last] = [start, end].map((time) => new Date(time).toISOString());
    return `${first} to ${last}, every ${step === 1 ? unit : `${step} ${unit}s`} in ${zone.name}`;
  }

  *[Symbol.iterator](): Generator<Date> {
    const { start, end, unit } = this;
    const later = unit === 'hour' || unit === 'minute' ? this.byClock(unit) : this.byCalendar(unit);
    let time = start;
    for (let count = 1; time < end; count++) {
      yield new Date(time);
      const previous = time;
      time = later(count, previous);
      // A zone may skip a whole day, which then falls together with the next.
      while (time <= previous) time = later(++count, previous);
    }
  }

  /** A range that starts on the hour stays on the hours of `startOf`, even where the clocks change by half of one. */
  private byClock(unit: keyof typeof CLOCK_UNITS): (count: number, previous: number) => number {
    const { start, step, zone } = this;
    const size = CLOCK_UNITS[unit];
    const isAligned = startByClock(size, start, zone) === start;
    return (_count, previous) => {
      const time = previous + step * size;
      if (!isAligned || time > MAX_TIME) return time;
      const aligned = startByClock(size, time, zone);
      return aligned > previous ? aligned : startByClock(size, time + size, zone);
    };
  }

  /** Each date is counted from the start, so that a short month or a changed clock does not shift the later ones. */
  private byCalendar(unit: CalendarUnit): (count: number) => number {
    const { start, step, zone } = this;
    const wall = start + zone.offsetAt(start);
    const firstDay = Math.floor(wall / DAY);
    const startsDays = startOfDay(firstDay, zone) === start;
    return (count) => {
      const day = addToDay(firstDay, count * step, unit);
      if (!((day - 1) * DAY <= MAX_TIME)) return Number.POSITIVE_INFINITY;
      return startsDays ? startOfDay(day, zone) : zone.timeOf(wall + (day - firstDay) * DAY);
    };
  }
}

/** A day that the later month lacks becomes its last. */
function addToDay(day: number, count: number, unit: CalendarUnit): number {
  if (unit === 'day' || unit === 'week') return day + count * (unit === 'week' ? 7 : 1);
  const month = monthOf(day);
  const laterMonth = month + count * MONTH_UNITS[unit];
  return Math.min(firstDayOf(laterMonth) + day - firstDayOf(month), firstDayOf(laterMonth + 1) - 1);
}
