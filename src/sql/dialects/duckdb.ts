import { DAY, type Dialect, limitAndOffset } from './dialect.js';

/**
 * A time's whole microseconds since 1970. `epoch_us` rounds one type in nanoseconds to the nearest, and does not take
 * the other. The engine picks the arm when it plans.
 */
function microseconds(time: string): string {
  const ofNanoseconds = `epoch_ns(${time}) // 1000 - CAST(epoch_ns(${time}) % 1000 < 0 AS integer)`;
  return (
    `CASE WHEN typeof(${time}) LIKE '%NS' THEN ${ofNanoseconds}` +
    ` WHEN typeof(${time}) LIKE '%ZONE' THEN epoch_us(CAST(${time} AS timestamptz))` +
    ` ELSE epoch_us(CAST(${time} AS timestamp)) END`
  );
}

/** DuckDB 2.0 and later. */
export const DUCKDB: Dialect = {
  name: 'DuckDB',
  types: { string: 'varchar', number: 'double', bigint: 'hugeint', boolean: 'boolean', date: 'double' },
  typeName: (value) => `typeof(${value})`,
  page: limitAndOffset,
  inLongList(subject, values, type, add) {
    const texts = `CAST(CAST(${add(JSON.stringify(values.map(String)))} AS json) AS varchar[])`;
    return `${subject} IN (SELECT CAST(unnest(${texts}) AS ${type}))`;
  },
  bigintResult: (bigint) => bigint,
  bigintText: (bigint) => `CAST(${bigint} AS varchar)`,

  comparesNaN: true,
  isNaN: (number) => `isnan(${number})`,
  dividesByZero: true,
  hasRemainder: true,
  truncate: (double) => `trunc(${double})`,
  log2: (double) => `log2(${double})`,
  quotient: (dividend, divisor) => `(${dividend} // ${divisor})`,

  byCodePoint: (text) => text,
  changeCase: (to, text) => (to === 'upper' ? `upper(replace(${text}, 'ß', 'SS'))` : `lower(${text})`),
  endsWith: (text, suffix) => `ends_with(${text}, ${suffix})`,
  regexCharacter: (codePoint) => `\\x{${codePoint.toString(16)}}`,
  regexEnd: '$',
  regexTest: (text, pattern) => `regexp_matches(${text}, ${pattern})`,
  regexReplace: (text, pattern, replacement) => `regexp_replace(${text}, ${pattern}, '${replacement}', 'g')`,

  milliseconds(column) {
    // epoch_ms rounds to the nearest and // towards zero, so the time is made positive in order to round it down.
    const finite = `CAST((${microseconds(column)} + ${10n ** 18n}) // 1000 - ${10n ** 15n} AS double)`;
    // That is NULL for 'infinity' and '-infinity', which must not pass for missing values. Their text reads as a double.
    return `coalesce(${finite}, CAST(CAST(${column} AS varchar) AS double))`;
  },
  timestamp: (parameter) => `CAST(${parameter} AS timestamp)`,
  timestampSlack: DAY,
  // A column in nanoseconds holds no others, and fails when it is compared with one.
  timestampYears: [1678, 2261],
  dateOfDay: (days) => `(DATE '1970-01-01' + CAST(${days} AS integer))`,

  jsonRows: (cells, aggregate) => `CAST(to_json(${aggregate(`[${cells.join(', ')}]`)}) AS varchar)`,
  joinText: (text, separator, order) => `string_agg(${text}, ${separator}${order})`,
  quantile: (double, fraction) => `quantile_cont(${double}, ${fraction})`,
};
