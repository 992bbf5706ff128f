import { DAY } from '../../values/milliseconds.js';
import { call, caseWhen, cast, list, raw, SQL, type Sql } from '../tree/sql.js';
import { TRINO_CLOCKS } from './clocks.js';
import { limitAndOffset, quoteText } from './dialect.js';
import { isoTextBy } from './iso-text.js';
import { TRINO_JSON } from './json.js';
import type { ParameterValue } from './parameters.js';
import { arrayOfCells, dialectOf, replacementOf, upTo38Digits } from './standard.js';
import { TRINO_LISTS } from './trino-lists.js';

/** Trino, in a session whose time zone is UTC. */
export const TRINO = dialectOf({
  name: 'Trino',
  functions: { trunc: 'truncate' },
  // Every literal is text inside a cast, so that no number is read as a decimal first.
  literal: (value) => quoteText(String(value)),
  page: (offset, count) => limitAndOffset(offset, count).reverse(),
  // A statement may have a million characters, so the values of a long list go without their casts where they can.
  inLongList(subject, values, type, add) {
    const write = (value: ParameterValue): Sql => {
      if (type === 'bigint') return raw(String(BigInt(value)));
      if (type === 'double' && Number.isFinite(value)) return raw((value as number).toExponential());
      return type === 'varchar' ? add(value) : cast(add(value), type);
    };
    return SQL`${subject} IN (${list(values.map(write))})`;
  },
  bigintResult: (bigint) => cast(bigint, 'varchar'),

  materializes: false,
  comparesNaN: false,
  isNaN: (number) => call('is_nan', cast(number, 'double')),
  quotient: (dividend, divisor) => SQL`((${dividend} - ${dividend} % ${divisor}) / ${divisor})`,

  // Its $ also matches before a final line feed.
  regexEnd: '\\z',
  regexTest: (text, pattern) => call('regexp_like', text, pattern),
  regexReplace: (text, pattern, replacement) =>
    call('regexp_replace', text, pattern, raw(quoteText(replacement.replaceAll('\\', '$')))),
  regexSubstitute(text, pattern, parts, isGlobal) {
    const group = (number: number): string => `'$${number}'`;
    const protect = (part: Sql): Sql => call('regexp_replace', part, raw("'([\\\\$0-9])'"), raw("'\\\\$1'"));
    if (isGlobal) return call('regexp_replace', text, pattern, replacementOf(parts, group, protect));
    // It always replaces every match, so the pattern takes in all that is before the first.
    const first = SQL`${raw("'\\A((?s:.*?))(?:'")} || ${pattern} || ')'`;
    const shifted = [1, ...parts.map((part) => (typeof part === 'number' ? part + 1 : part))];
    return call('regexp_replace', text, first, replacementOf(shifted, group, protect));
  },

  milliseconds(column) {
    const time = SQL`date_trunc('millisecond', ${cast(column, 'timestamp(12) with time zone')})`;
    return cast(SQL`date_diff('millisecond', TIMESTAMP '1970-01-01 00:00:00 UTC', ${time})`, 'double');
  },
  timestamp: (parameter) => cast(call('from_iso8601_timestamp', parameter), 'timestamp(3)'),
  dateOfDay: (days) => SQL`date_add('day', ${cast(days, 'integer')}, DATE '1970-01-01')`,
  clocks: TRINO_CLOCKS,
  weekdayPart: 'day_of_week',
  isoText: isoTextBy((time) => {
    // It adds no more than 32 bits of a unit.
    const days = SQL`floor(${time} / ${DAY})`;
    const day = SQL`date_add('day', ${cast(days, 'integer')}, TIMESTAMP '1970-01-01 00:00:00.000')`;
    const moment = SQL`date_add('millisecond', ${cast(SQL`${time} - ${days} * ${DAY}`, 'integer')}, ${day})`;
    return SQL`format_datetime(${moment}, 'yyyy-MM-dd''T''HH:mm:ss.SSS''Z''')`;
  }),

  json: TRINO_JSON,
  decimalType: upTo38Digits,
  lists: TRINO_LISTS,
  jsonRows: (cells, aggregate) => call('json_format', cast(aggregate('array_agg', arrayOfCells(cells)), 'json')),
  joinText: (text, separator, order) => SQL`array_join(array_agg(${text}${order}), ${separator})`,
  // Its sum subtracts each value that leaves the frame, so a NaN or a huge number would spoil all later rows.
  frameSum: (double) => SQL`reduce_agg(${double}, 0e0, (a, b) -> a + b, (a, b) -> a + b)`,
  // Its own percentiles are approximate.
  quantile(double, fraction) {
    const position = SQL`(${fraction} * (nullif(count(${double}), 0) - 1))`;
    const at = (index: Sql): Sql => SQL`element_at(array_sort(array_agg(${double})), CAST(${index} AS bigint) + 1)`;
    const [low, high] = [at(call('floor', position)), at(call('ceil', position))];
    const between = SQL`${low} + (${high} - ${low}) * (${position} - floor(${position}))`;
    return caseWhen([[SQL`${low} = ${high}`, low]], between);
  },
});
