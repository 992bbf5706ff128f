import { type Dialect, limitAndOffset, quoteText } from './dialect.js';

const bigintText = (bigint: string): string => `CAST(${bigint} AS varchar)`;

/** Trino, in a session whose time zone is UTC. */
export const TRINO: Dialect = {
  name: 'Trino',
  types: { string: 'varchar', number: 'double', bigint: 'decimal(38, 0)', boolean: 'boolean', date: 'double' },
  typeName: (value) => `typeof(${value})`,
  // Every literal is text inside a cast, so that no number is read as a decimal first.
  literal: (value) => quoteText(String(value)),
  page: (offset, count) => limitAndOffset(offset, count).reverse(),
  bigintResult: bigintText,
  bigintText,

  comparesNaN: false,
  isNaN: (number) => `is_nan(CAST(${number} AS double))`,
  dividesByZero: true,
  hasRemainder: true,
  truncate: (double) => `truncate(${double})`,
  log2: (double) => `log2(${double})`,
  quotient: (dividend, divisor) => `((${dividend} - ${dividend} % ${divisor}) / ${divisor})`,

  byCodePoint: (text) => text,
  changeCase: (to, text) => (to === 'upper' ? `upper(replace(${text}, 'ß', 'SS'))` : `lower(${text})`),
  endsWith: (text, suffix) => `starts_with(reverse(${text}), reverse(${suffix}))`,
  regexCharacter: (codePoint) => `\\x{${codePoint.toString(16)}}`,
  // Its $ also matches before a final line feed.
  regexEnd: '\\z',
  regexTest: (text, pattern) => `regexp_like(${text}, ${pattern})`,
  regexReplace: (text, pattern, replacement) =>
    `regexp_replace(${text}, ${pattern}, '${replacement.replaceAll('\\', '$')}')`,

  milliseconds(column) {
    const time = `date_trunc('millisecond', CAST(${column} AS timestamp(12) with time zone))`;
    return `CAST(date_diff('millisecond', TIMESTAMP '1970-01-01 00:00:00 UTC', ${time}) AS double)`;
  },
  timestamp: (parameter) => `CAST(from_iso8601_timestamp(${parameter}) AS timestamp(3))`,
  timestampSlack: 0,
  timestampYears: [1, 9999],
  dateOfDay: (days) => `date_add('day', CAST(${days} AS integer), DATE '1970-01-01')`,

  jsonRows: (cells, aggregate) => `json_format(CAST(${aggregate(`ARRAY[${cells.join(', ')}]`)} AS json))`,
  joinText: (text, separator, order) => `array_join(array_agg(${text}${order}), ${separator})`,
  // Its sum subtracts each value that leaves the frame, so a NaN or a huge number would spoil all later rows.
  frameSum: (double) => `reduce_agg(${double}, 0e0, (a, b) -> a + b, (a, b) -> a + b)`,
  // Its own percentiles are approximate.
  quantile(double, fraction) {
    const position = `(${fraction} * (nullif(count(${double}), 0) - 1))`;
    const at = (index: string): string => `element_at(array_sort(array_agg(${double})), CAST(${index} AS bigint) + 1)`;
    const [low, high] = [at(`floor(${position})`), at(`ceil(${position})`)];
    return `CASE WHEN ${low} = ${high} THEN ${low} ELSE ${low} + (${high} - ${low}) * (${position} - floor(${position})) END`;
  },
};
