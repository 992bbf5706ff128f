import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { all, type Condition, cases, holds, not } from '../values/condition.js';
import { booleanOf, describe, isMissing, kindOf, type Scalar, scalar, type Value } from '../values/value.js';
import { isNotANumber } from './compare.js';

/**
 * JavaScript's `Boolean(value)`.
 * @example toCondition(name, statement) // name <> ''
 */
export function toCondition(value: Value, statement: Statement): Condition {
  if (value.type === 'constant') return Boolean(value.value);
  if (value.type !== 'scalar' || value.kind === 'date') return not(isMissing(value));
  if (value.kind === 'boolean') return value.condition ?? holds(value.sql);
  if (value.kind === 'string') return holds(`${statement.typed(value).sql} <> ''`);
  return all([holds(`${value.sql} <> 0`), not(isNotANumber(value, statement))]);
}

/**
 * JavaScript's `+value`, as a double that is never missing: `undefined` is NaN and `null` is 0.
 * @example toNumber(age, statement)
 */
export function toNumber(value: Value, statement: Statement): Scalar {
  if (value.type === 'constant' && typeof value.value !== 'bigint' && isPlainValue(value.value)) {
    return statement.typed({ type: 'constant', value: Number(value.value) });
  }
  if (value.type !== 'scalar' || value.kind === 'string' || value.kind === 'bigint') {
    throw unsupported(`using ${describe(value)} as a number`);
  }
  const { sql: typed } = statement.typed(value);
  const sql = value.kind === 'boolean' ? statement.toDouble(`CAST(${typed} AS integer)`) : typed;
  if (!value.optional) return scalar('number', sql, { mayBeNaN: value.mayBeNaN });
  const ifMissing = cases([[value.nullWhen, statement.double(0)]], statement.double(Number.NaN));
  return scalar('number', `coalesce(${sql}, ${ifMissing})`);
}

/**
 * JavaScript's `String(value)`, as SQL that is never NULL.
 * @example toText(age, statement)
 */
export function toText(value: Value, statement: Statement): string {
  if (value.type === 'constant' && isPlainValue(value.value)) {
    return statement.cast(String(value.value), statement.dialect.types.string);
  }
  if (value.type !== 'scalar') throw unsupported(`using ${describe(value)} as text`);
  const sql = textOrNull(value, statement);
  return value.optional ? `coalesce(${sql}, ${cases([[value.nullWhen, "'null'"]], "'undefined'")})` : sql;
}

/**
 * As `toText`, but NULL where the value is missing.
 * @example textOrNull(age, statement)
 */
export function textOrNull(value: Scalar, statement: Statement): string {
  if (value.kind === 'date') throw unsupported('using a date as text');
  const { sql } = statement.typed(value);
  if (value.kind === 'string') return sql;
  if (value.kind === 'bigint') return statement.dialect.bigintText(sql);
  return value.kind === 'number' ? numberText(sql, statement) : `CAST(${sql} AS ${statement.dialect.types.string})`;
}

/**
 * A call of `Boolean`, `Number` or `String`.
 * @example convert('String', id, statement)
 */
export function convert(name: 'Boolean' | 'Number' | 'String', value: Value, statement: Statement): Value {
  if (name === 'Boolean') return booleanOf(toCondition(value, statement));
  if (name === 'String') return scalar('string', toText(value, statement));
  if (kindOf(value) !== 'bigint') return toNumber(value, statement);
  const { sql, optional, nullWhen } = statement.typed(value);
  return toNumber(scalar('number', statement.toDouble(sql), { optional, nullWhen, mayBeNaN: false }), statement);
}

/**
 * Whether converting or computing with a known value runs none of the user's code.
 * @example isPlainValue(new Date()) // true
 */
export function isPlainValue(value: unknown): boolean {
  return value === null || value instanceof Date || !['object', 'function', 'symbol'].includes(typeof value);
}

/** The engines print the same shortest digits as JavaScript, but choose differently when to use an exponent. */
function numberText(double: string, statement: Statement): string {
  const { dialect } = statement;
  const text = (sql: string): string => `CAST(${sql} AS ${dialect.types.string})`;
  const plain = (scale: number): string =>
    `rtrim(rtrim(${text(`CAST(${text(double)} AS decimal(38, ${scale}))`)}, '0'), '.')`;
  const below = (limit: number): Condition => holds(`abs(${double}) < ${statement.double(limit)}`);
  const scientific = `replace(lower(${text(double)}), '.0e', 'e')`;
  return cases([
    [holds(dialect.isNaN(double)), "'NaN'"],
    [holds(`${double} = 0`), "'0'"],
    [below(1e-6), `replace(${scientific}, 'e-0', 'e-')`],
    [below(1), plain(24)],
    [below(1e21), plain(16)],
    [below(Number.POSITIVE_INFINITY), `replace(replace(${scientific}, 'e+', 'e'), 'e', 'e+')`],
    [holds(`${double} > 0`), "'Infinity'"],
    [holds(`${double} < 0`), "'-Infinity'"],
  ]);
}
