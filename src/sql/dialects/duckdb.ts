import { call, caseWhen, cast, infix, list, raw, SQL, type Sql } from '../tree/sql.js';
import { DAY, quoteText } from './dialect.js';
import { dialectOf } from './standard.js';

/**
 * A time's whole microseconds since 1970. `epoch_us` rounds one type in nanoseconds to the nearest, and does not take
 * the other. The engine picks the arm when it plans.
 */
function microseconds(time: Sql): Sql {
  return caseWhen(
    [
      [SQL`typeof(${time}) LIKE '%NS'`, SQL`epoch_ns(${time}) // 1000 - CAST(epoch_ns(${time}) % 1000 < 0 AS integer)`],
      [SQL`typeof(${time}) LIKE '%ZONE'`, call('epoch_us', cast(time, 'timestamptz'))],
    ],
    call('epoch_us', cast(time, 'timestamp')),
  );
}

/** DuckDB 2.0 and later. */
export const DUCKDB = dialectOf({
  name: 'DuckDB',
  types: { bigint: 'hugeint' },
  inLongList(subject, values, type, add) {
    const texts = cast(cast(add(JSON.stringify(values.map(String))), 'json'), 'varchar[]');
    return SQL`${subject} IN (SELECT ${cast(call('unnest', texts), type)})`;
  },

  isNaN: (number) => call('isnan', number),
  quotient: (dividend, divisor) => infix('//', dividend, divisor),

  endsWith: (text, suffix) => call('ends_with', text, suffix),
  regexTest: (text, pattern) => call('regexp_matches', text, pattern),
  regexReplace: (text, pattern, replacement) =>
    call('regexp_replace', text, pattern, raw(quoteText(replacement)), SQL`'g'`),

  milliseconds(column) {
    // epoch_ms rounds to the nearest and // towards zero, so the time is made positive in order to round it down.
    const finite = cast(SQL`(${microseconds(column)} + ${1e18}) // 1000 - ${1e15}`, 'double');
    // That is NULL for 'infinity' and '-infinity', which must not pass for missing values. Their text reads as a double.
    return call('coalesce', finite, cast(cast(column, 'varchar'), 'double'));
  },
  timestamp: (parameter) => cast(parameter, 'timestamp'),
  timestampSlack: DAY,
  // A column in nanoseconds holds no others, and fails when it is compared with one.
  timestampYears: [1678, 2261],

  jsonRows: (cells, aggregate) => cast(call('to_json', aggregate('array_agg', SQL`[${list(cells)}]`)), 'varchar'),
  quantile: (double, fraction) => call('quantile_cont', double, fraction),
});
