import { type Dialect, limitAndOffset } from './dialect.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

const isNotANumber = (number: string): string => `(CAST(${number} AS float8) = 'NaN')`;

/** PostgreSQL 14 and later. */
export const POSTGRES: Dialect = {
  name: 'PostgreSQL',
  types: { string: 'text', number: 'float8', bigint: 'numeric', boolean: 'boolean', date: 'float8' },
  // Beside a NULL, a domain gives way to the type that it is over.
  typeName: (value) => `CAST(pg_typeof(coalesce(${value}, NULL)) AS text)`,
  page: limitAndOffset,
  inLongList(subject, values, type, add) {
    const array = add(`{${values.map((value) => `"${String(value).replace(/["\\]/g, '\\$&')}"`).join(',')}}`);
    return `${subject} = ANY (${type === '' ? array : `CAST(${array} AS ${type}[])`})`;
  },
  bigintResult: (bigint) => bigint,
  // A numeric keeps its column's scale, and would print 5 as 5.00.
  bigintText: (bigint) => `CAST(trim_scale(${bigint}) AS text)`,

  comparesNaN: true,
  isNaN: isNotANumber,
  // The CASE is a 1 of the column's own type, so the planner finds that half of it is 0 for integers alone.
  storedIsNaN: (column) => `(CASE WHEN false THEN ${column} ELSE 1 END / 2 > 0 AND ${isNotANumber(column)})`,
  dividesByZero: false,
  hasRemainder: false,
  truncate: (double) => `trunc(${double})`,
  // It has no log2, and a quotient of logarithms can miss the whole number that a power of two should give.
  log2(double) {
    const quotient = `(ln(${double}) / ln(CAST(2 AS float8)))`;
    const nearest = `least(round(${quotient}), 1023)`;
    return `CASE WHEN power(2, ${nearest}) = ${double} THEN ${nearest} ELSE ${quotient} END`;
  },
  quotient: (dividend, divisor) => `div(${dividend}, ${divisor})`,

  byCodePoint: (text) => `(${text} COLLATE "C")`,
  comparesUncast: (text) => UUID.test(text),
  changeCase: (to, text) => `(${to}(${text} COLLATE "und-x-icu") COLLATE "C")`,
  endsWith: (text, suffix) => `starts_with(reverse(${text}), reverse(${suffix}))`,
  regexCharacter: (codePoint) => `\\U${codePoint.toString(16).padStart(8, '0')}`,
  regexEnd: '$',
  regexTest: (text, pattern) => `(${text} ~ ${pattern})`,
  regexReplace: (text, pattern, replacement) =>
    `regexp_replace(${text}, ${pattern}, E'${replacement.replaceAll('\\', '\\\\')}', 'g')`,

  milliseconds: (column) => `CAST(floor(extract(epoch FROM ${column}) * 1000) AS float8)`,
  // Without a cast the parameter takes the column's type, and the Z is ignored just where the column has no zone.
  timestamp: (parameter) => parameter,
  timestampSlack: 0,
  timestampYears: [1, 9999],
  dateOfDay: (days) => `(DATE '1970-01-01' + CAST(${days} AS integer))`,

  jsonRows: (cells, aggregate) => `CAST(to_json(${aggregate(`ARRAY[${cells.join(', ')}]`)}) AS text)`,
  joinText: (text, separator, order) => `string_agg(${text}, ${separator}${order})`,
  quantile: (double, fraction) => `percentile_cont(${fraction}) WITHIN GROUP (ORDER BY ${double})`,
};
