import { showName } from '../../planner/show-value.js';
import type { DeclaredColumn } from '../values/columns.js';
import { quoteName, quoteText } from './dialects/dialect.js';

const WHOLE_NUMBER = String.raw`[+-]?\d+(\.0*)?`;
const FITTING_DECIMAL = String.raw`[+-]?\d{1,20}(\.\d{0,18})?`;
const DAY = String.raw`\d{4}-\d\d-\d\d`;
const TIME = String.raw`[T ]\d\d:\d\d(:\d\d(\.\d+)?)?`;
const ZONE = String.raw` ?(Z|UTC|[+-]\d\d(:?\d\d)?)`;
/** A whole number with fewer digits is a safe integer. */
const UNSAFE_DIGITS = 16;

/**
 * The value of a CSV cell that DuckDB has read as text. Its own casts accept too much: they round `1.5` to a bigint,
 * and take `01/02/03` for a day in the year 1.
 */
export function readCell({ name, kind, optional, decimal }: DeclaredColumn): string {
  const cell = quoteName(name);
  const refuse = (problem: string): string =>
    `error(${quoteText(`column ${showName(name)} holds "`)} || ${cell} || ${quoteText(`", which ${problem}.`)})`;
  if (decimal) {
    const problem = refuse(
      "is no plain number with up to 20 digits before its point and 18 after. Use csv() from 'quern/node'",
    );
    return cases([[`NOT ${matches(cell, FITTING_DECIMAL)}`, problem]], `CAST(${cell} AS decimal(38, 18))`);
  }
  const converted = (type: string, problem: string, text = cell): string =>
    `coalesce(TRY_CAST(${text} AS ${type}), CASE WHEN ${cell} IS NOT NULL THEN ${refuse(problem)} END)`;
  switch (kind) {
    case 'string':
      return optional ? cell : `coalesce(${cell}, '')`;
    case 'boolean':
      return converted('boolean', 'is neither true nor false', `trim(${cell})`);
    case 'number':
      return cases(
        [[isRounded(cell), refuse("a number would round. Declare it as 'bigint' or 'string'")]],
        converted('double', "is not a plain number. Read the file with csv() from 'quern/node'"),
      );
    case 'bigint':
      return cases(
        [[`NOT ${matches(cell, WHOLE_NUMBER)}`, refuse('is not a whole number written out in full')]],
        `CAST(${cell} AS hugeint)`,
      );
    case 'date':
      // DuckDB's `timestamp` ignores a zone, and its `timestamptz` reads a time without one in the session's.
      return cases([
        [matches(cell, `${DAY}(${TIME})?`), `CAST(${cell} AS timestamp)`],
        [matches(cell, `${DAY}${TIME}${ZONE}`), inUtc(cell)],
        [`${cell} IS NOT NULL`, refuse("is not an ISO 8601 date. Read the file with csv() from 'quern/node'")],
      ]);
  }
}

function cases(arms: readonly (readonly [when: string, then: string])[], otherwise = 'NULL'): string {
  return `CASE ${arms.map(([when, then]) => `WHEN ${when} THEN ${then}`).join(' ')} ELSE ${otherwise} END`;
}

/** After a space, DuckDB takes an offset for the name of a zone. */
function inUtc(cell: string): string {
  return String.raw`make_timestamp(epoch_us(CAST(regexp_replace(${cell}, ' ([+-])', '\1') AS timestamptz)))`;
}

function matches(cell: string, pattern: string): string {
  return `regexp_full_match(${cell}, ${quoteText(` *${pattern} *`)})`;
}

/** Whether a cell has a whole number that is neither the value of a double nor the way that one is printed. */
function isRounded(cell: string): string {
  const double = `CAST(${cell} AS double)`;
  const whole = (sql: string): string => `TRY_CAST(${sql} AS hugeint)`;
  const isLong = `strlen(${cell}) >= ${UNSAFE_DIGITS} AND ${matches(cell, String.raw`[+-]?\d+`)}`;
  return `(${isLong} AND ${whole(cell)} NOT IN (${whole(double)}, ${whole(`CAST(${double} AS varchar)`)}))`;
}
