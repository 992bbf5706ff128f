import { Refusal, unsupported } from '../refusal.js';
import { rowNumber } from '../steps/order-terms.js';
import { aggregated, SQL, type Sql } from '../tree/sql.js';
import { all, asBoolean, holds, not, type Truth } from '../values/condition.js';
import { exactNumber } from '../values/decimal.js';
import { jsonAsOperand } from '../values/json.js';
import { asKey, keyPieces } from '../values/keys.js';
import {
  describeValue,
  isJson,
  isMissing,
  isWrappedDecimal,
  kindOf,
  type Scalar,
  scalar,
  storageOf,
  UNDEFINED,
  type Value,
  type WrappedDecimal,
  wholeNumber,
} from '../values/value.js';
import { aggregate, countRows, type Fold, guarded, sumDoubles } from './fold.js';

export function count(guard: Truth, fold: Fold): Value {
  return wholeNumber(countRows(guard, fold));
}

export function countDistinct(value: Value, guard: Truth, fold: Fold): Value {
  const { statement, window, partition } = fold;
  if (window?.unit !== undefined) throw unsupported('countDistinct() over a frame of rows or a range');
  const key = asKey(value, statement);
  if (key.type === 'scalar' && window === undefined) {
    return wholeNumber(aggregated(SQL`count(DISTINCT ${guarded(key.sql, guard, fold)})`));
  }
  // DISTINCT takes one column and no window, so the first row of each value is counted instead.
  const counts = all([guard, not(isMissing(value))]);
  const sameValue = [...partition, ...keyPieces(key), ...(typeof counts === 'boolean' ? [] : [asBoolean(counts)])];
  return count(all([counts, holds(SQL`${rowNumber(sameValue, [])} = 1`)]), fold);
}

export function operand(kind: 'number' | 'bigint', value: Value, { statement }: Fold): Sql {
  if (isMissing(value) === true) return statement.missing(kind).sql;
  if (kind === 'number' && isJson(value)) return jsonAsOperand(value, statement).sql;
  if (kindOf(value) === kind) return statement.typed(value).sql;
  const fix = kindOf(value) === 'bigint' ? 'Use sumBigInt or Number(value)' : `Select a ${kind}`;
  throw new Refusal(`the collector takes a ${kind}, and is given ${describeValue(value)}`, fix);
}

/** The sum, which is NULL where there is nothing to add. Integers and decimals are added as they are, which is exact. */
function total(kind: 'number' | 'bigint', value: Value, guard: Truth, fold: Fold): Scalar {
  const sql = operand(kind, value, fold);
  const storage = storageOf(value)?.sum;
  if (storage === undefined) {
    return scalar(kind, kind === 'number' ? sumDoubles(sql, guard, fold) : aggregate('sum', sql, guard, fold));
  }
  const { sql: bare, mayBeNaN } = value as Scalar;
  return scalar(kind, aggregate('sum', bare, guard, fold), { stored: true, storage, mayBeNaN });
}

/** Whether each row of a fold has a value that counts, so that no group is without one. */
function isNeverEmpty(value: Value, guard: Truth, { partition, window }: Fold): boolean {
  return guard === true && isMissing(value) === false && partition.length > 0 && window === undefined;
}

export function sum(kind: 'number' | 'bigint', value: Value, guard: Truth, fold: Fold): Value {
  if (kind === 'number' && isWrappedDecimal(value)) return decimalTotal('sum', value, guard, fold);
  const result = total(kind, value, guard, fold);
  return isNeverEmpty(value, guard, fold) ? result : { ...result, sql: SQL`coalesce(${result.sql}, 0)` };
}

/** An engine's own `avg` may round to a decimal's scale, or overflow by also summing squares. */
export function average(value: Value, guard: Truth, fold: Fold): Value {
  if (isWrappedDecimal(value)) return decimalTotal('average', value, guard, fold);
  const { sql, mayBeNaN } = fold.statement.typed(total('number', value, guard, fold));
  const counted = value.type === 'scalar' ? value.sql : operand('number', value, fold);
  const quotient = fold.statement.dialect.arithmetic('/', sql, aggregate('count', counted, guard, fold));
  return scalar('number', quotient, { optional: true, mayBeNaN });
}

function decimalTotal(of: 'sum' | 'average', value: WrappedDecimal, guard: Truth, fold: Fold): WrappedDecimal {
  const number = exactNumber(value, fold.statement);
  if (value.total !== undefined) throw unsupported('a total of totals of decimals');
  const isNeverZero = of === 'sum' && isNeverEmpty(number, guard, fold);
  const added =
    of === 'sum' ? sum('number', number, guard, fold) : { ...total('number', number, guard, fold), optional: true };
  const counted = wholeNumber(aggregate('count', number.sql, guard, fold));
  return { ...value, scalar: added as Scalar, total: isNeverZero ? undefined : { of, count: counted } };
}

export function extreme(goal: 'min' | 'max', value: Value, guard: Truth, fold: Fold): Value {
  if (isMissing(value) === true) return UNDEFINED;
  if (isWrappedDecimal(value) && value.total === undefined) {
    return { ...value, scalar: extreme(goal, exactNumber(value, fold.statement), guard, fold) as Scalar };
  }
  if (kindOf(value) === undefined) throw unsupported(`the ${goal}() of ${describeValue(value)}`);
  const { statement } = fold;
  const hidesMax = value.type === 'scalar' && value.mayBeNaN && goal === 'max';
  // An index gives the ends of a bare column.
  const isBare = storageOf(value)?.sorts && kindOf(value) !== 'string' && !hidesMax;
  const { kind, sql, mayBeNaN, column, stored = false, storage } = isBare ? (value as Scalar) : statement.typed(value);
  let result: Sql;
  if (kind === 'boolean') result = aggregate(goal === 'min' ? 'bool_and' : 'bool_or', sql, guard, fold);
  else if (kind === 'string') result = aggregate(goal, statement.dialect.byCodePoint(sql), guard, fold);
  // NaN wins only where there is nothing else. That is so for every engine's min, and negating leaves NaN as it is.
  else if (hidesMax) result = statement.dialect.negate(aggregate('min', statement.dialect.negate(sql), guard, fold));
  else result = aggregate(goal, sql, guard, fold);
  return scalar(kind, result, { optional: true, mayBeNaN, column, stored, storage });
}
