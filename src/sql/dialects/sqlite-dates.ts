import { caseWhen, SQL, type Sql } from '../tree/sql.js';

const SECONDS_IN_1990 = 631_152_000;
const SECONDS_IN_2100 = 4_102_444_800;
const JULIAN_DAY_IN_1900 = 2_415_020;
const JULIAN_DAY_IN_2100 = 2_488_070;
const QUARTER_HOUR = 900_000;

/** The names that `dateTypeName` gives to dates that are not in milliseconds. The group is the unit. */
export const OTHER_DATE_UNIT = /^SQLite date in (.+)$/;

/**
 * SQLite has no type for dates, so a number's unit shows only in its size. Read as milliseconds, those of these units
 * would lie in the first seven weeks of 1970, or after the year 20,000.
 */
export function dateTypeName(value: Sql, typeName: Sql): Sql {
  const between = (low: number, high: number): Sql => SQL`${value} BETWEEN ${low} AND ${high}`;
  const isRecentIn = (perSecond: number): Sql => between(SECONDS_IN_1990 * perSecond, SECONDS_IN_2100 * perSecond);
  // A birthday in early 1970 is a midnight in some zone, and so on a quarter of an hour.
  const isOddTime = SQL`${value} % ${QUARTER_HOUR} <> 0`;
  return caseWhen(
    [
      [SQL`typeof(${value}) NOT IN ('integer', 'real')`, typeName],
      [SQL`${isRecentIn(1)} AND ${isOddTime}`, SQL`'SQLite date in seconds'`],
      [isRecentIn(1e6), SQL`'SQLite date in microseconds'`],
      [isRecentIn(1e9), SQL`'SQLite date in nanoseconds'`],
      [between(JULIAN_DAY_IN_1900, JULIAN_DAY_IN_2100), SQL`'SQLite date in Julian days'`],
    ],
    typeName,
  );
}
