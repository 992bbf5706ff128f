import { isDate } from '../../values/kinds.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, cast, SQL, type Sql } from '../tree/sql.js';
import { all, cases, holds, not, type Truth } from '../values/condition.js';
import { isTruthyJson, jsonAsOperand, jsonAsText } from '../values/json.js';
import {
  booleanOf,
  describeValue,
  isJson,
  isMissing,
  isWrappedDecimal,
  kindOf,
  type Scalar,
  scalar,
  type Value,
} from '../values/value.js';
import { isNotANumber } from './compare.js';

/** No text or list is this long, and it fits the 32 bits that positions have. */
export const PAST_THE_END = 2 ** 30;

/** JavaScript's `Boolean(value)`. */
export function toCondition(value: Value, statement: Statement): Truth {
  if (value.type === 'constant') return Boolean(value.value);
  if (isJson(value)) return isTruthyJson(value, statement);
  if (isWrappedDecimal(value) && value.total) throw unsupported('testing a total of decimals, which may be 0,');
  if (value.type !== 'scalar' || value.kind === 'date') return not(isMissing(value));
  if (value.kind === 'boolean') return value.condition ?? holds(value.sql);
  if (value.kind === 'string') return holds(SQL`${statement.typed(value).sql} <> ''`);
  return all([holds(SQL`${value.sql} <> 0`), not(isNotANumber(value, statement))]);
}

/** JavaScript's `+value`, as a double that is never missing: `undefined` is NaN and `null` is 0. */
export function toNumber(value: Value, statement: Statement): Scalar {
  if (value.type === 'constant' && typeof value.value !== 'bigint' && isPlainValue(value.value)) {
    return statement.typed({ type: 'constant', value: Number(value.value) });
  }
  if (isJson(value)) return toNumber(jsonAsOperand(value, statement), statement);
  if (value.type !== 'scalar' || value.kind === 'string' || value.kind === 'bigint') {
    throw unsupported(`using ${describeValue(value)} as a number`);
  }
  const { sql: typed } = statement.typed(value);
  const sql = value.kind === 'boolean' ? statement.toDouble(cast(typed, statement.dialect.types.int32)) : typed;
  if (!value.optional) return scalar('number', sql, { mayBeNaN: value.mayBeNaN });
  const ifMissing = cases([[value.nullWhen, statement.double(0)]], statement.double(Number.NaN));
  return scalar('number', SQL`coalesce(${sql}, ${ifMissing})`);
}

/** A position or a length as JavaScript's methods read it, as an integer: without its fraction, and 0 for NaN. */
export function toInteger(value: Value, statement: Statement): Sql {
  const { int32 } = statement.dialect.types;
  const number = value.type === 'constant' && typeof value.value === 'number' ? value.value : undefined;
  if (number !== undefined) {
    return statement.cast(Math.max(-PAST_THE_END, Math.min(Math.trunc(number) || 0, PAST_THE_END)), int32);
  }
  const double = toNumber(value, statement);
  const bounded = call(
    'greatest',
    call('least', call('trunc', double.sql), SQL`${PAST_THE_END}`),
    SQL`${-PAST_THE_END}`,
  );
  return cases([[isNotANumber(double, statement), SQL`0`]], cast(bounded, int32));
}

/** JavaScript's `String(value)`, as SQL that is never NULL. */
export function toText(value: Value, statement: Statement): Sql {
  if (value.type === 'constant' && isPlainValue(value.value)) {
    return statement.cast(String(value.value), statement.dialect.types.string);
  }
  if (isJson(value)) return toText(jsonAsText(value, statement), statement);
  if (value.type !== 'scalar') throw unsupported(`using ${describeValue(value)} as text`);
  const sql = textOrNull(value, statement);
  return value.optional ? SQL`coalesce(${sql}, ${cases([[value.nullWhen, SQL`'null'`]], SQL`'undefined'`)})` : sql;
}

/** As `toText`, but NULL where the value is missing. */
export function textOrNull(value: Scalar, statement: Statement): Sql {
  if (value.kind === 'date') throw unsupported('using a date as text');
  const { sql } = statement.typed(value);
  if (value.kind === 'string') return sql;
  if (value.kind === 'bigint') return statement.dialect.bigintText(sql);
  return value.kind === 'number' ? statement.dialect.numberText(sql) : statement.dialect.booleanText(sql);
}

/** A call of `Boolean`, `Number` or `String`. */
export function convert(name: 'Boolean' | 'Number' | 'String', value: Value, statement: Statement): Value {
  if (name === 'Boolean') return booleanOf(toCondition(value, statement));
  if (name === 'String') return scalar('string', toText(value, statement));
  if (kindOf(value) !== 'bigint') return toNumber(value, statement);
  const { sql, optional, nullWhen } = statement.typed(value);
  return toNumber(scalar('number', statement.toDouble(sql), { optional, nullWhen, mayBeNaN: false }), statement);
}

/** Whether converting or computing with a known value runs none of the user's code. */
export function isPlainValue(value: unknown): boolean {
  return value === null || isDate(value) || !['object', 'function', 'symbol'].includes(typeof value);
}
