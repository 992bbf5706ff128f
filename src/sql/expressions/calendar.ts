import type { CalendarQuestion, DatePart, TimeUnit } from '../../../planner/expr/calendar.js';
import { createCalendar } from '../../expressions/calendar.js';
import { CLOCK_UNITS, FIRST_WEEKDAY } from '../../values/calendar.js';
import { timeOfMoment } from '../../values/moments.js';
import { type Zone, zoneNamed } from '../../values/zones.js';
import type { Clocks } from '../dialects/clocks.js';
import { quoteText } from '../dialects/dialect.js';
import { Refusal, unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, caseWhen, cast, infix, raw, SQL, type Sql } from '../tree/sql.js';
import { cases } from '../values/condition.js';
import {
  constant,
  describeValue,
  isMissing,
  kindOf,
  type Scalar,
  scalar,
  storageOf,
  type Value,
} from '../values/value.js';
import { isNotANumber } from './compare.js';

// This is src/values/calendar.ts in SQL, and in seconds: no offset has a fraction of one, nor changes within one.

const DAY = 86_400;

const roundDown = (value: Sql, size: number): Sql => SQL`(floor(${value} / ${size}) * ${size})`;
const truncated = (unit: string, timestamp: Sql): Sql => call('date_trunc', raw(quoteText(unit)), timestamp);

/** `startOf` or `datePart` of a value. */
export function askCalendar(question: CalendarQuestion, date: Value, statement: Statement): Value {
  if (isMissing(date) === true) return constant(undefined);
  if (date.type === 'constant' && timeOfMoment(date.value) !== undefined) {
    return constant(createCalendar(question)(date.value));
  }
  if (date.type !== 'scalar' || kindOf(date) !== 'date') {
    throw new Refusal(
      `${question.name}() takes a date, and is given ${describeValue(date)}`,
      "Declare the column as 'date'",
    );
  }
  const { sql: time, optional, mayBeNaN } = statement.typed(date);
  const answer = fromStored(question, date, statement) ?? fromTime(question, time, statement);
  const sql = mayBeNaN ? cases([[isNotANumber(date, statement), time]], answer) : answer;
  return scalar(question.name === 'startOf' ? 'date' : 'number', sql, { optional, mayBeNaN });
}

/** In UTC, a column without a zone is the engine's own timestamp already. */
function fromStored(question: CalendarQuestion, date: Scalar, statement: Statement): Sql | undefined {
  if (question.timeZone !== 'UTC' || !storageOf(date)?.hasCalendar) return undefined;
  const timestamp = cast(date.sql, 'timestamp');
  if (question.name === 'datePart') return partOf(question.unit, timestamp, statement);
  if (question.unit === 'week' && question.weekStart !== 1) return undefined;
  return statement.typed({ ...date, sql: truncated(question.unit, timestamp) }).sql;
}

function fromTime(question: CalendarQuestion, time: Sql, statement: Statement): Sql {
  const { clocks, askCalendar: askOwn } = statement.dialect;
  if (askOwn !== undefined) return askOwn(time, raw(quoteText(JSON.stringify(question))));
  if (clocks === undefined) throw unsupported(`${question.name}()`);
  const zone = new ZoneInSql(question.timeZone, clocks);
  const seconds = SQL`floor(${time} / 1000)`;
  if (question.name === 'datePart') return partOf(question.unit, zone.timestampAt(seconds), statement);
  return infix('*', zone.startOf(question.unit, seconds, question.weekStart), SQL`1000`);
}

function partOf(part: DatePart, timestamp: Sql, statement: Statement): Sql {
  const name = part === 'weekday' ? statement.dialect.weekdayPart : part;
  return statement.toDouble(SQL`extract(${raw(name)} FROM ${timestamp})`);
}

class ZoneInSql {
  /** In seconds, if it never changes. Then the engine need not know the zone. */
  private readonly fixedOffset: number | undefined;

  constructor(
    private readonly name: string,
    private readonly clocks: Clocks,
  ) {
    const { fixedOffset } = zoneNamed(name) as Zone;
    this.fixedOffset = fixedOffset === undefined ? undefined : fixedOffset / 1000;
    // PostgreSQL would take CET for an offset, without summer time.
    if (fixedOffset === undefined && !name.includes('/')) {
      throw unsupported(`the time zone ${name}`, "Use a name such as 'Europe/Paris'");
    }
  }

  timestampAt(time: Sql): Sql {
    const { clocks, fixedOffset, name } = this;
    return fixedOffset === undefined
      ? clocks.timestampAt(time, raw(quoteText(name)))
      : clocks.timestampAt(this.wallAt(time));
  }

  startOf(unit: TimeUnit, time: Sql, weekStart: number): Sql {
    const { clocks, fixedOffset } = this;
    if (fixedOffset !== undefined) return shifted(this.wallAtStart(unit, time, weekStart), -fixedOffset);
    if (unit === 'hour' || unit === 'minute') {
      return clocks.naming('instant', time, (named) => this.startByClock(CLOCK_UNITS[unit] / 1000, named));
    }
    return clocks.naming('midnight', this.wallAtStart(unit, time, weekStart), (named) => this.startOfDay(named));
  }

  private wallAt(time: Sql): Sql {
    const { clocks, fixedOffset } = this;
    return fixedOffset === undefined ? clocks.secondsOf(this.timestampAt(time)) : shifted(time, fixedOffset);
  }

  private offsetAt(time: Sql): Sql {
    return infix('-', this.wallAt(time), time);
  }

  private wallAtStart(unit: TimeUnit, time: Sql, weekStart: number): Sql {
    if (unit === 'hour' || unit === 'minute') return roundDown(this.wallAt(time), CLOCK_UNITS[unit] / 1000);
    if (unit === 'day') return roundDown(this.wallAt(time), DAY);
    if (unit !== 'week') return this.clocks.secondsOf(truncated(unit, this.timestampAt(time)));
    const sinceWeekStart = (FIRST_WEEKDAY - weekStart) * DAY;
    return shifted(roundDown(shifted(this.wallAt(time), sinceWeekStart), 7 * DAY), -sinceWeekStart);
  }

  private startOfDay(midnight: Sql): Sql {
    const byOffsetAt = (distance: number): Sql => infix('-', midnight, this.offsetAt(shifted(midnight, distance)));
    const byLater = byOffsetAt(DAY);
    return this.clocks.naming('by_earlier', byOffsetAt(-DAY), (byEarlier) =>
      caseWhen(
        [
          [SQL`${this.wallAt(byEarlier)} = ${midnight}`, byEarlier],
          [SQL`${this.wallAt(byLater)} = ${midnight}`, byLater],
          [SQL`${this.wallAt(shifted(byEarlier, -1))} < ${midnight}`, byEarlier],
        ],
        // Clocks have jumped from before midnight to after it only twice, in 1919 and 1921, and both times by equal halves.
        SQL`(${byEarlier} + ${byLater}) / 2`,
      ),
    );
  }

  private startByClock(size: number, time: Sql): Sql {
    const { naming } = this.clocks;
    const startBy = (offset: Sql): Sql => infix('-', roundDown(infix('+', time, offset), size), offset);
    return naming('own_offset', this.offsetAt(time), (offset) =>
      naming('earlier_offset', this.offsetAt(startBy(offset)), (earlier) =>
        caseWhen(
          [
            [SQL`${earlier} = ${offset}`, startBy(offset)],
            [SQL`${this.offsetAt(shifted(startBy(earlier), -1))} = ${earlier}`, startBy(earlier)],
          ],
          shifted(startBy(earlier), -size),
        ),
      ),
    );
  }
}

function shifted(time: Sql, seconds: number): Sql {
  return seconds === 0 ? time : infix(seconds < 0 ? '-' : '+', time, SQL`${Math.abs(seconds)}`);
}
