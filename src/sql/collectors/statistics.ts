import { unsupported } from '../refusal.js';
import { orderKeys, over, rowNumber, withoutNaN } from '../steps/order-terms.js';
import { aggregated, COUNT_ALL, call, orderBy, SQL, type Sql, type SqlOrderKey, TRUE, windowed } from '../tree/sql.js';
import { all, asBoolean, cases, holds, isNull, not, type Truth } from '../values/condition.js';
import { asKey, keyPieces } from '../values/keys.js';
import { onlyWhen } from '../values/merge.js';
import { mapPieces, moveValue } from '../values/relocate.js';
import { isMissing, scalar, UNDEFINED, type Value } from '../values/value.js';
import { aggregate, countRows, type Fold, folding, guarded } from './fold.js';
import { aggregating } from './lists.js';
import { operand } from './numbers.js';

export function quantile(fraction: number, value: Value, guard: Truth, fold: Fold): Value {
  if (fold.window !== undefined) throw unsupported('a median or quantile in a window', 'Use groupBy and a join');
  const { statement } = fold;
  const sql = operand('number', value, fold);
  const mayBeNaN = value.type !== 'scalar' || value.mayBeNaN;
  const column = guarded(mayBeNaN ? withoutNaN(scalar('number', sql), statement) : sql, guard, fold);
  const result = aggregated(
    statement.dialect.quantile(column, statement.cast(fraction, statement.dialect.types.number)),
  );
  // Where nothing is left, the least value is NaN if there was one, and NULL if not.
  return scalar('number', mayBeNaN ? call('coalesce', result, aggregate('min', sql, guard, fold)) : result, {
    optional: true,
  });
}

/** DuckDB's functions of spread fail on a value that is not finite, so those are kept from them. */
function isFiniteNumber(sql: Sql, { statement }: Fold): Truth {
  return holds(SQL`${call('abs', sql)} < ${statement.double(Infinity)}`);
}

export function spread(name: 'variance' | 'stdDev', value: Value, guard: Truth, fold: Fold): Value {
  const sql = operand('number', value, fold);
  const finite = all([guard, isFiniteNumber(sql, fold)]);
  const [total, ofFinite] = [aggregate('count', sql, guard, fold), aggregate('count', sql, finite, fold)];
  const result = cases([
    [holds(SQL`${total} > 1 AND ${ofFinite} < ${total}`), fold.statement.double(Number.NaN)],
    [holds(SQL`${total} > 1`), aggregate(name === 'variance' ? 'var_samp' : 'stddev_samp', sql, finite, fold)],
  ]);
  return scalar('number', result, { optional: true });
}

export function correlation(xValue: Value, yValue: Value, guard: Truth, fold: Fold): Value {
  const { statement } = fold;
  const [x, y] = [operand('number', xValue, fold), operand('number', yValue, fold)];
  const paired = all([guard, not(isNull(x)), not(isNull(y))]);
  const finite = all([guard, isFiniteNumber(x, fold), isFiniteNumber(y, fold)]);
  const [total, ofFinite] = [countRows(paired, fold), countRows(finite, fold)];
  // Where a column is constant, an engine gives NULL, NaN or what is left of its rounding.
  const varies = (sql: Sql): Truth =>
    holds(SQL`${aggregate('min', sql, finite, fold)} < ${aggregate('max', sql, finite, fold)}`);
  const pearson = folding(call('corr', guarded(x, finite, fold), guarded(y, finite, fold)), fold);
  const result = cases([
    [holds(SQL`${total} > 1 AND ${ofFinite} < ${total}`), statement.double(Number.NaN)],
    [all([varies(x), varies(y)]), call('greatest', statement.double(-1), call('least', statement.double(1), pearson))],
  ]);
  return scalar('number', result, { optional: true });
}

/** An engine's own `mode` breaks ties as it likes. So each row is given its value's count, and the best row is picked. */
export function mode(value: Value, guard: Truth, fold: Fold): Value {
  const { statement, rows, partition, window } = fold;
  if (window?.unit !== undefined) throw unsupported('mode() over a frame of rows or a range');
  if (isMissing(value) === true) return UNDEFINED;
  const counts = all([guard, not(isMissing(value))]);
  const sameValue = [...partition, ...keyPieces(asKey(value, statement))];
  if (typeof counts !== 'boolean') sameValue.push(asBoolean(counts));
  const commonestFirst: SqlOrderKey[] = [
    { by: rows.add(cases([[counts, windowed(COUNT_ALL, over(sameValue))]], SQL`0`)), descending: true },
    { by: rows.add(rowNumber(partition, orderKeys(fold.order, statement))), descending: false },
  ];

  const parts = partition.map((sql) => rows.add(sql));
  const ofBestRow = (sql: Sql): Sql =>
    window === undefined
      ? statement.dialect.firstInOrder(rows.add(sql), aggregating(SQL` ${orderBy(commonestFirst)}`, SQL``))
      : windowed(call('first_value', rows.add(sql)), over(parts, commonestFirst));
  const typed = mapPieces(value, (piece) => statement.typed(piece));
  return onlyWhen(holds(aggregate('bool_or', TRUE, counts, fold)), moveValue(typed, ofBestRow), statement);
}
