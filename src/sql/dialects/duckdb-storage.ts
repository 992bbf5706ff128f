import { call, cast, list, raw, SQL, type Sql } from '../tree/sql.js';
import { quoteText } from './dialect.js';
import { asItIs, days, EXACT_NUMBERS, integers, type Storage, times, uuids } from './storage.js';

const bare = (column: Sql): Sql => column;

/** A decimal of this many digits comes back from a double unchanged. */
const EXACT_DIGITS = 15;
/** The sum of decimals of this many digits fits in the 38 of the widest. */
const SUMMED_DIGITS = 24;

const WHOLE_SUM: Storage = { type: 'HUGEINT', isCell: true, family: 'wide integer', sorts: true };
const WIDE_DECIMAL: Storage = { type: 'DECIMAL', sorts: true };

/** These functions give NULL for 'infinity', which must not pass for a missing value. Its text reads as a double. */
export function orInfinite(milliseconds: Sql, time: Sql): Sql {
  return call('coalesce', cast(milliseconds, 'double'), cast(cast(time, 'varchar'), 'double'));
}

/** `epoch_ms` rounds to the nearest and `//` towards zero, so the time is made positive in order to round it down. */
export function wholeMilliseconds(microseconds: Sql): Sql {
  return SQL`(${microseconds} + ${1e18}) // 1000 - ${1e15}`;
}

const ofMicroseconds = (time: Sql): Sql => orInfinite(wholeMilliseconds(call('epoch_us', time)), time);

const STORAGES: readonly Storage[] = [
  integers('TINYINT', 8, WHOLE_SUM),
  integers('SMALLINT', 16, WHOLE_SUM),
  integers('INTEGER', 32, WHOLE_SUM),
  integers('BIGINT', 64, WHOLE_SUM),
  ...['UTINYINT', 'USMALLINT', 'UINTEGER', 'UBIGINT'].map((type) => ({ ...WHOLE_SUM, type, sum: WHOLE_SUM })),
  WHOLE_SUM,
  { type: 'DOUBLE', family: 'double', mayBeNaN: true, computed: bare, isCell: true, sorts: true },
  { type: 'BOOLEAN' },
  { ...days('DATE'), computed: (day) => orInfinite(SQL`epoch(${day}) * 1000`, day) },
  { ...times('TIMESTAMP', false), computed: ofMicroseconds },
  { ...times('TIMESTAMP WITH TIME ZONE', true), computed: ofMicroseconds },
  { type: 'VARCHAR', computed: bare, isCell: true, family: 'text', sorts: true, compare: asItIs },
  uuids('UUID'),
];

export function storageOf(type: string): Storage | undefined {
  const [, digits, scale] = /^DECIMAL\((\d+),(\d+)\)$/.exec(type) ?? [];
  const storage =
    digits === undefined ? STORAGES.find((each) => each.type === type) : decimals(type, Number(digits), Number(scale));
  return storage && type !== 'VARCHAR' ? { ...storage, operandType: type.toLowerCase() } : storage;
}

function decimals(type: string, digits: number, scale: number): Storage {
  const wide = { ...WIDE_DECIMAL, type, scale, ...(digits <= SUMMED_DIGITS && { sum: WIDE_DECIMAL }) };
  if (digits > EXACT_DIGITS) return wide;
  return {
    ...wide,
    family: EXACT_NUMBERS,
    compare(operator, known) {
      const number = Number(known);
      const fits = Math.abs(number) < 10 ** (digits - scale) && Number(number.toFixed(scale)) === number;
      return fits ? asItIs(operator, number.toFixed(scale)) : undefined;
    },
  };
}

/**
 * An expression that is NULL, and makes DuckDB bind a prepared statement again for each run. Without it DuckDB does so
 * only for a stored table or a file, and any other statement keeps its first answer after a view, a macro or a setting
 * has changed.
 */
export const BINDS_AGAIN = "getvariable('quern_unset')";

/** A struct's field is looked up when the statement is bound, and then this is the constant `true`. */
export function typeCheck(columns: readonly (readonly [Sql, Storage])[]): Sql {
  const expected = raw(quoteText(columns.map(([, { type }]) => type).join(' ')));
  const types = columns.map(([value]) => call('typeof', value));
  return SQL`{${expected}: true}[concat_ws(' ', ${list(types)}, ${raw(BINDS_AGAIN)})]`;
}
