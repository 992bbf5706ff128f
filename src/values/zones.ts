import { DayCache } from './day-cache.js';
import { DAY, HOUR, MAX_TIME, MINUTE } from './milliseconds.js';

// A time is milliseconds since 1970. A wall time is the same count as a zone's clocks show it, so that the UTC methods
// of `Date` give its fields. Nothing here reads the process's own zone.

/** The rules of a time zone. Its methods give `NaN` for `NaN`. */
export interface Zone {
  /** As `Intl` spells it, or an offset such as `+05:30`. */
  readonly name: string;
  /** The offset, if the name says that it never changes. */
  readonly fixedOffset: number | undefined;
  /** How many milliseconds the clocks are ahead of UTC at a time. */
  offsetAt(time: number): number;
  /**
   * The time at which the clocks show a wall time. One that they show twice means the first. One that they skip is read
   * by the offset before the change, so 02:30 becomes 03:30. `Date` and Temporal do the same.
   */
  timeOf(wall: number): number;
}

export const UTC: Zone = fixedZone('UTC', 0);

/** Names that differ in case are the same zone, which keeps this table as small as the list of zones. */
const zones = new Map<string, Zone>();

/** The zone with an IANA name or an offset such as `+05:30`, if there is one. */
export function zoneNamed(name: string): Zone | undefined {
  const key = name.toLowerCase();
  const zone = zones.get(key) ?? createZone(name);
  if (zone !== undefined) zones.set(key, zone);
  return zone;
}

/** IANA's names of three letters. Some runtimes take others too, and read BST as Bangladesh. */
const SHORT_NAMES = /UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|RO[CK]/i;

function createZone(name: string): Zone | undefined {
  // Only newer runtimes take offsets, so none is left to `Intl`.
  if (!/^[a-z]/i.test(name)) {
    return /^[+-]([01]\d|2[0-3]):[0-5]\d$/.test(name) ? fixedZone(name, offsetIn(name)) : undefined;
  }
  if (/^[a-z]{3}$/i.test(name) && !SHORT_NAMES.test(name)) return undefined;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset', second: 'numeric' });
  } catch {
    return undefined;
  }
  const { timeZone } = format.resolvedOptions();
  if (timeZone === 'UTC') return UTC;
  const askOffset = (time: number): number => offsetIn(format.format(Math.max(-MAX_TIME, Math.min(time, MAX_TIME))));
  return timeZone.startsWith('Etc/') ? fixedZone(timeZone, askOffset(0)) : new ChangingZone(timeZone, askOffset);
}

/** Reads the `-07:52:58` or `+05:30` that ends a text. A bare `GMT` is 0. */
function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /([-+−])(\d\d):(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * 1000;
  return sign === '+' ? size : 0 - size;
}

function fixedZone(name: string, offset: number): Zone {
  return {
    name,
    fixedOffset: offset,
    offsetAt: (time) => (Number.isNaN(time) ? time : offset),
    timeOf: (wall) => wall - offset,
  };
}

/** A stretch of time with one offset. The spans of a block form a linked list. */
interface Span {
  readonly offset: number;
  readonly until: number;
  readonly next: Span | undefined;
}

/** About 50 days, whose changes are found together. */
const BLOCK = 2 ** 32;
/** About 3 days. No zone has ever changed its clocks and changed them back sooner. */
const PROBE = 2 ** 28;
/** The cache of blocks is emptied when it covers this many, about 2,000 years. */
const MAX_BLOCKS = 2 ** 14;

/** `Intl` takes microseconds to give one offset, so it is asked only where the changes are, once for each block. */
class ChangingZone implements Zone {
  readonly name: string;
  readonly fixedOffset = undefined;
  readonly #askOffset: (time: number) => number;
  readonly #blocks = new Map<number, Span>();
  /** By the day in UTC, with `NaN` for one on which the clocks change. */
  readonly #steadyOffsets = new DayCache((day) => {
    const offset = this.#findOffset(day * DAY);
    return this.#findOffset((day + 1) * DAY - 1) === offset ? offset : Number.NaN;
  });

  constructor(name: string, askOffset: (time: number) => number) {
    this.name = name;
    this.#askOffset = askOffset;
  }

  offsetAt(time: number): number {
    const offset = this.#steadyOffsets.get(Math.floor(time / DAY));
    return Number.isNaN(offset) ? this.#findOffset(time) : offset;
  }

  timeOf(wall: number): number {
    const before = this.offsetAt(wall - DAY);
    if (this.offsetAt(wall - before) === before) return wall - before;
    const after = this.offsetAt(wall + DAY);
    return this.offsetAt(wall - after) === after ? wall - after : wall - before;
  }

  #findOffset(time: number): number {
    if (!Number.isFinite(time)) return Number.NaN;
    const block = Math.floor(time / BLOCK);
    let span = this.#blocks.get(block) ?? this.#learn(block);
    while (span.next !== undefined && time >= span.until) span = span.next;
    return span.offset;
  }

  #learn(block: number): Span {
    if (this.#blocks.size >= MAX_BLOCKS) this.#blocks.clear();
    const spans = this.#spansBetween(block * BLOCK, (block + 1) * BLOCK);
    this.#blocks.set(block, spans);
    return spans;
  }

  #spansBetween(start: number, end: number): Span {
    const offset = this.#askOffset(start);
    for (let same = start; same < end; same += PROBE) {
      const probe = Math.min(same + PROBE, end);
      if (this.#askOffset(probe) === offset) continue;
      const until = firstChange(this.#askOffset, same, probe);
      return { offset, until, next: this.#spansBetween(until, end) };
    }
    return { offset, until: end, next: undefined };
  }
}

/** The time at which the offset changes, between two times whose offsets differ. */
export function firstChange(offsetAt: (time: number) => number, from: number, to: number): number {
  const offset = offsetAt(from);
  let [same, changed] = [from, to];
  while (changed - same > 1) {
    const middle = same + Math.floor((changed - same) / 2);
    if (offsetAt(middle) === offset) same = middle;
    else changed = middle;
  }
  return changed;
}
