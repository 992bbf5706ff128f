import { DAY } from '../../values/milliseconds.js';
import { call, caseWhen, cast, infix, list, nested, raw, SQL, type Sql } from '../tree/sql.js';
import { DUCKDB_CLOCKS } from './clocks.js';
import { quoteText } from './dialect.js';
import { DUCKDB_LISTS, LIST_FUNCTIONS, orInLambda } from './duckdb-lists.js';
import { orInfinite, storageOf, typeCheck, wholeMilliseconds } from './duckdb-storage.js';
import { isoTextBy } from './iso-text.js';
import { DUCKDB_JSON } from './json.js';
import { dialectOf, substituteWithFlag, upTo38Digits } from './standard.js';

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
  stored: { storageOf, typeCheck, mayBeOutdated: (error) => String(error).includes('Binder Error') },
  sharesSubqueries: true,
  functions: { ...LIST_FUNCTIONS, bitwise_xor: 'xor', bitwise_right_shift: (bits, by) => infix('>>', bits, by) },
  inLongList(subject, values, type, add) {
    const texts = cast(cast(add(JSON.stringify(values.map(String))), 'json'), 'varchar[]');
    const item = type === '' ? call('unnest', texts) : cast(call('unnest', texts), type);
    return orInLambda(
      SQL`${subject} IN ${nested({ columns: [{ id: 'item', value: item }], from: [], where: [] })}`,
      call('list_contains', type === '' ? texts : cast(texts, `${type}[]`), subject),
    );
  },

  isNaN: (number) => call('isnan', number),
  quotient: (dividend, divisor) => infix('//', dividend, divisor),

  isAscii: (text) => SQL`strlen(${text}) = length(${text})`,
  includes: (text, part) => call('contains', text, part),
  endsWith: (text, suffix) => call('ends_with', text, suffix),
  regexTest: (text, pattern) => call('regexp_matches', text, pattern),
  regexReplace: (text, pattern, replacement) =>
    call('regexp_replace', text, pattern, raw(quoteText(replacement)), SQL`'g'`),
  regexSubstitute: substituteWithFlag(quoteText),

  milliseconds: (time) => orInfinite(wholeMilliseconds(microseconds(time)), time),
  timestamp: (parameter) => cast(parameter, 'timestamp'),
  timestampSlack: DAY,
  // A column in nanoseconds can hold only these years, and comparing it with a time outside them is an error.
  timestampYears: [1678, 2261],
  clocks: DUCKDB_CLOCKS,
  isoText: isoTextBy((time) => call('strftime', call('epoch_ms', cast(time, 'bigint')), SQL`'%Y-%m-%dT%H:%M:%S.%gZ'`)),

  json: DUCKDB_JSON,
  decimalType: upTo38Digits,
  lists: DUCKDB_LISTS,
  jsonRows: (cells, aggregate) => cast(call('to_json', aggregate('array_agg', SQL`[${list(cells)}]`)), 'varchar'),
  firstInOrder: (value, aggregate) => aggregate('first', value),
  quantile: (double, fraction) => call('quantile_cont', double, fraction),
});
