import { DAY, MAX_TIME } from '../../values/milliseconds.js';
import { call, caseWhen, cast, infix, SQL, type Sql } from '../tree/sql.js';

/** The calendar repeats itself after 400 years. */
const CYCLE = { years: 400, milliseconds: 146_097 * DAY };
const START_OF_YEAR = { 0: -62_167_219_200_000, 1: -62_135_596_800_000, 10000: 253_402_300_800_000 };

/** A time as whole cycles of the calendar since 1970, and a time from 1970 to 2369, which every engine's dates can hold. */
export function inCycles(time: Sql): { years: Sql; rest: Sql } {
  const cycles = SQL`floor(${time} / ${CYCLE.milliseconds})`;
  return { years: SQL`${cycles} * ${CYCLE.years}`, rest: SQL`(${time} - ${cycles} * ${CYCLE.milliseconds})` };
}

/** `toISOString` for any time, from an engine's way to `write` one in the years 1 to 9999. */
export function isoTextBy(write: (time: Sql) => Sql): (time: Sql) => Sql {
  return (time) => {
    const { years, rest } = inCycles(time);
    const year = SQL`${cast(SQL`substr(${write(rest)}, 1, 4)`, 'integer')} + ${cast(years, 'integer')}`;
    const sign = caseWhen([[SQL`${time} < 0`, SQL`'-'`]], SQL`'+'`);
    const sixDigits = call('lpad', cast(call('abs', year), 'varchar'), SQL`6`, SQL`'0'`);
    const isYearZero = SQL`${time} BETWEEN ${START_OF_YEAR[0]} AND 0`;
    const farYear = caseWhen([[isYearZero, SQL`'0000'`]], infix('||', sign, sixDigits));
    return caseWhen([
      [SQL`${time} BETWEEN ${START_OF_YEAR[1]} AND ${START_OF_YEAR[10000] - 1}`, write(time)],
      [SQL`abs(${time}) <= ${MAX_TIME}`, infix('||', farYear, SQL`substr(${write(rest)}, 5)`)],
    ]);
  };
}
