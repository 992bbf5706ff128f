import { BoundedCache } from '../../../planner/bounded-cache.js';
import { showValue } from '../../../planner/show-value.js';
import { answerForTime } from '../../expressions/calendar.js';
import { DAY } from '../../values/milliseconds.js';
import type { SqliteCell, SqliteResult } from './sqlite-cells.js';
import { double, fits, numberOf, whole } from './sqlite-cells.js';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;
/** Text sorts by its local day, and two offsets are less than this apart. */
const OFFSET_SLACK = 2 * DAY;

function timeOf(cell: SqliteCell): number {
  if (typeof cell === 'number' || typeof cell === 'bigint') return Math.floor(Number(cell));
  const [, day, time = '00:00', zone = 'Z'] = (typeof cell === 'string' && ISO_TIME.exec(cell)) || [];
  const milliseconds = day === undefined ? Number.NaN : Date.parse(`${day}T${time}${zone}`);
  if (!Number.isNaN(milliseconds)) return milliseconds;
  throw new Error(`A column that is declared as a date holds ${showValue(cell)}. Store ISO 8601 text or milliseconds.`);
}

/**
 * A lower or upper bound on the stored values that can stand for `time`. It is text if `sample` is. Without a time it
 * lies beyond every value, given that SQLite sorts numbers before text.
 */
function timeBound(side: 'low' | 'high', sample: SqliteCell | null, time: SqliteCell | null): SqliteResult {
  const beyondAll = side === 'low' ? Number.NEGATIVE_INFINITY : '~';
  if (sample === null || time === null) return beyondAll;
  if (typeof sample !== 'string') return timeOf(time) + (side === 'low' ? 0 : 1);
  const date = new Date(timeOf(time) + (side === 'low' ? -OFFSET_SLACK : OFFSET_SLACK));
  if (!(date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999)) return beyondAll;
  return `${date.toISOString().slice(0, 'yyyy-mm-dd'.length)}${side === 'low' ? '' : '~'}`;
}

/** What brings text up to a length, which SQL counts in code points. */
function padding(text: SqliteCell, length: SqliteCell, fill: SqliteCell): string {
  const points = [...String(fill)];
  const lacking = Number(length) - [...String(text)].length;
  return Array.from({ length: lacking }, (_, index) => points[index % points.length]).join('');
}

const regexes = /* @__PURE__ */ new BoundedCache<string, RegExp>(200);

function regexOf(pattern: SqliteCell, flags = 'gu'): RegExp {
  return regexes.getOrCreate(`${flags}/${pattern}`, () => new RegExp(String(pattern), flags));
}

const calendars = /* @__PURE__ */ new BoundedCache<string, (time: number) => number>(200);

function askCalendar(time: SqliteCell, question: SqliteCell): SqliteResult {
  return double(calendars.getOrCreate(String(question), (json) => answerForTime(JSON.parse(json)))(Number(time)));
}

/** SQLite's own paths cannot take a step both as a position and as a key. */
function jsonAt(document: SqliteCell, path: SqliteCell): unknown {
  let value: unknown = JSON.parse(String(document));
  for (const name of JSON.parse(String(path)) as string[]) {
    const isMember =
      typeof value === 'object' && value !== null && Object.prototype.propertyIsEnumerable.call(value, name);
    value = isMember ? (value as Record<string, unknown>)[name] : undefined;
  }
  return value;
}

function cellText(cell: SqliteCell | null): string | null {
  if (cell === null) return null;
  return Object.is(cell, -0) ? '-0' : String(cell);
}

/** As SQL's own functions do, it gives NULL for a NULL. */
function strict(compute: (a: SqliteCell, b: SqliteCell, c: SqliteCell) => SqliteResult) {
  return (...cells: (SqliteCell | null)[]): SqliteResult =>
    cells.includes(null) ? null : compute(...(cells as [SqliteCell, SqliteCell, SqliteCell]));
}

const onDoubles = (compute: (a: number, b: number) => number) =>
  strict((a, b) => double(compute(Number(a), Number(b))));

/** The functions that the dialect calls, each with `quern_` before its name. */
export function scalarFunctions(): Record<string, (...cells: (SqliteCell | null)[]) => SqliteResult> {
  return {
    real: strict((cell) => double(numberOf(cell))),
    numeric: strict((cell) => {
      const number = typeof cell === 'bigint' ? cell : numberOf(cell);
      return Number.isInteger(number) && fits(BigInt(number)) ? BigInt(number) : number;
    }),
    whole: strict(whole),
    add: onDoubles((a, b) => a + b),
    subtract: onDoubles((a, b) => a - b),
    multiply: onDoubles((a, b) => a * b),
    divide: onDoubles((a, b) => a / b),
    remainder: onDoubles((a, b) => a % b),
    math: strict((name, a, b) => double(Math[name as 'pow'](Number(a), Number(b)))),
    text: strict((number) => String(Number(number))),
    upper: strict((text) => String(text).toUpperCase()),
    lower: strict((text) => String(text).toLowerCase()),
    rpad: strict((text, length, fill) => text + padding(text, length, fill)),
    ends_with: strict((text, suffix) => BigInt(String(text).endsWith(String(suffix)))),
    matches: strict((text, pattern) => BigInt(String(text).search(regexOf(pattern)) >= 0)),
    replace: strict((text, pattern, replacement) => String(text).replace(regexOf(pattern), String(replacement))),
    replace_first: strict((text, pattern, replacement) =>
      String(text).replace(regexOf(pattern, 'u'), String(replacement)),
    ),
    iso: strict((time) => new Date(Number(time)).toJSON()),
    time: strict(timeOf),
    low: (sample = null, time = null) => timeBound('low', sample, time),
    high: (sample = null, time = null) => timeBound('high', sample, time),
    year: strict((days) => new Date(Number(days) * DAY).getUTCFullYear()),
    month: strict((days) => new Date(Number(days) * DAY).getUTCMonth() + 1),
    day: strict((days) => new Date(Number(days) * DAY).getUTCDate()),
    calendar: strict(askCalendar),
    json_text: strict((document, path) => JSON.stringify(jsonAt(document, path)) ?? null),
    json_unquoted: strict((document, path) => {
      const value = jsonAt(document, path) ?? null;
      return value === null || typeof value === 'string' ? value : JSON.stringify(value);
    }),
    json_contains: strict((array, item) => BigInt(JSON.parse(String(array)).includes(JSON.parse(String(item))))),
    cells: (...cells) => JSON.stringify(cells.map(cellText)),
  };
}
