import { Refusal, unsupported } from '../refusal.js';
import { rowNumber } from '../steps/order-terms.js';
import { aggregated, SQL, type Sql } from '../tree/sql.js';
import { all, asBoolean, type Condition, cases, holds, not } from '../values/condition.js';
import { asKey, keyPieces } from '../values/keys.js';
import { describe, isMissing, kindOf, scalar, UNDEFINED, type Value } from '../values/value.js';
import { aggregate, countRows, type Fold, guarded, sumDoubles } from './fold.js';

export function count(guard: Condition, fold: Fold): Value {
  return scalar('number', fold.statement.toDouble(countRows(guard, fold)), { mayBeNaN: false });
}

export function countDistinct(value: Value, guard: Condition, fold: Fold): Value {
  const { statement, window, partition } = fold;
  if (window?.unit !== undefined) throw unsupported('countDistinct() over a frame of rows or a range');
  const key = asKey(value, statement);
  if (key.type === 'scalar' && window === undefined) {
    return scalar('number', statement.toDouble(aggregated(SQL`count(DISTINCT ${guarded(key.sql, guard, fold)})`)), {
      mayBeNaN: false,
    });
  }
  // DISTINCT takes one column and no window, so the first row of each value is counted instead.
  const counts = all([guard, not(isMissing(value))]);
  const sameValue = [...partition, ...keyPieces(key), ...(typeof counts === 'boolean' ? [] : [asBoolean(counts)])];
  return count(all([counts, holds(SQL`${rowNumber(sameValue, [])} = 1`)]), fold);
}

function operand(kind: 'number' | 'bigint', value: Value, { statement }: Fold): Sql {
  if (isMissing(value) === true) return statement.missing(kind).sql;
  if (kindOf(value) === kind) return statement.typed(value).sql;
  const fix = kindOf(value) === 'bigint' ? 'Use sumBigInt or Number(value)' : `Select a ${kind}`;
  throw new Refusal(`the collector takes a ${kind}, and is given ${describe(value)}`, fix);
}

export function sum(kind: 'number' | 'bigint', value: Value, guard: Condition, fold: Fold): Value {
  const sql = operand(kind, value, fold);
  const total = kind === 'number' ? sumDoubles(sql, guard, fold) : aggregate('sum', sql, guard, fold);
  return scalar(kind, SQL`coalesce(${total}, 0)`);
}

/** `average(sel)`. PostgreSQL's own also sums squares, which can overflow. */
export function average(value: Value, guard: Condition, fold: Fold): Value {
  const sql = operand('number', value, fold);
  const quotient = SQL`(${sumDoubles(sql, guard, fold)} / ${aggregate('count', sql, guard, fold)})`;
  return scalar('number', quotient, { optional: true });
}

export function extreme(goal: 'min' | 'max', value: Value, guard: Condition, fold: Fold): Value {
  if (isMissing(value) === true) return UNDEFINED;
  if (kindOf(value) === undefined) throw unsupported(`the ${goal}() of ${describe(value)}`);
  const { dialect } = fold.statement;
  const { kind, sql, mayBeNaN, column } = fold.statement.typed(value);
  let result: Sql;
  if (kind === 'boolean') result = aggregate(goal === 'min' ? 'bool_and' : 'bool_or', sql, guard, fold);
  else if (kind === 'string') result = aggregate(goal, dialect.byCodePoint(sql), guard, fold);
  // NaN wins only where there is nothing else. That is so for every engine's min, and negating leaves NaN as it is.
  else if (mayBeNaN && goal === 'max') result = SQL`(- ${aggregate('min', SQL`(- ${sql})`, guard, fold)})`;
  else result = aggregate(goal, sql, guard, fold);
  return scalar(kind, result, { optional: true, mayBeNaN, column });
}

export function quantile(fraction: number, value: Value, guard: Condition, fold: Fold): Value {
  if (fold.window !== undefined) throw unsupported('a median or quantile in a window', 'Use groupBy and a join');
  const { statement } = fold;
  const column = guarded(operand('number', value, fold), guard, fold);
  const sql = aggregated(statement.dialect.quantile(column, statement.cast(fraction, statement.dialect.types.number)));
  return scalar('number', sql, { optional: true });
}

/** `stdDev(sel)`. DuckDB's fails on a value that is not finite, so those are kept from it. */
export function stdDev(value: Value, guard: Condition, fold: Fold): Value {
  const { statement } = fold;
  const sql = operand('number', value, fold);
  const finite = all([guard, holds(SQL`abs(${sql}) < ${statement.double(Infinity)}`)]);
  const [total, ofFinite] = [aggregate('count', sql, guard, fold), aggregate('count', sql, finite, fold)];
  const result = cases([
    [holds(SQL`${total} > 1 AND ${ofFinite} < ${total}`), statement.double(Number.NaN)],
    [holds(SQL`${total} > 1`), aggregate('stddev_samp', sql, finite, fold)],
  ]);
  return scalar('number', result, { optional: true });
}
