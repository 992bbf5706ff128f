import { DAY } from './milliseconds.js';

// Days and months are both counted from January 1970. This is several times as fast as the methods of `Date`.

/** The calendar repeats itself after 400 years. */
const CYCLE_MONTHS = 4800;
const CYCLE_DAYS = 146_097;

/** The first day of each month of one cycle, and of the next cycle. */
const FIRST_DAYS = /* @__PURE__ */ new Int32Array(CYCLE_MONTHS + 1);

function firstDayInCycle(month: number): number {
  FIRST_DAYS[month] ||= Date.UTC(1970, month) / DAY;
  return FIRST_DAYS[month] as number;
}

export function firstDayOf(month: number): number {
  const cycles = Math.floor(month / CYCLE_MONTHS);
  return cycles * CYCLE_DAYS + firstDayInCycle(month - cycles * CYCLE_MONTHS);
}

export function monthOf(day: number): number {
  const cycles = Math.floor(day / CYCLE_DAYS);
  const dayInCycle = day - cycles * CYCLE_DAYS;
  // No month starts more than a few days from where months of the average length would.
  const nearestStart = Math.floor(dayInCycle * (CYCLE_MONTHS / CYCLE_DAYS) + 0.5);
  return cycles * CYCLE_MONTHS + nearestStart - Number(dayInCycle < firstDayInCycle(nearestStart));
}
