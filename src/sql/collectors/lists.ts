import { argument, type Param } from '../../../planner/expr/param.js';
import { RowDecoder } from '../decode.js';
import { textOrNull, toText } from '../expressions/convert.js';
import { unsupported } from '../refusal.js';
import { orderClause } from '../steps/order-terms.js';
import { carryOrder } from '../steps/relation.js';
import { type Condition, conditionSql } from '../values/condition.js';
import { constant, isMissing, type Packed, type Scalar, scalar, type Value } from '../values/value.js';
import { countRows, type Fold, guarded } from './fold.js';

/** The fold's order as it is written inside a call of an aggregate. */
function orderWithin({ rows, order, statement, window }: Fold, collector: string): string {
  if (window !== undefined) throw unsupported(`${collector} in a window`, 'Use groupBy or groupJoin');
  return order.length === 0 ? '' : ` ${orderClause(carryOrder(rows, order), statement)}`;
}

/**
 * `toArray()` of a group. Each item is sent as a list of cells of text, which read like the cells of a row.
 * @example packRows(row, true, fold)
 */
export function packRows(item: Value, guard: Condition, fold: Fold): Packed {
  const { statement, rows } = fold;
  const { dialect } = statement;
  const order = orderWithin(fold, 'toArray()');
  const filter = guard === true ? '' : ` FILTER (WHERE ${rows.add(`(${conditionSql(guard)})`)})`;
  const decoder = new RowDecoder(item, statement);
  const cells = decoder.cells.map((sql) => rows.add(`CAST(${sql} AS ${dialect.types.string})`));
  const json = dialect.jsonRows(cells.length === 0 ? ["''"] : cells, (list) => `array_agg(${list}${order})${filter}`);
  return {
    type: 'packed',
    json: scalar('string', `coalesce(${json}, '[]')`),
    length: scalar('number', statement.toDouble(countRows(guard, fold)), { mayBeNaN: false }),
    unpack: (text, types) => (JSON.parse(text) as unknown[][]).map(decoder.reader(types)),
  };
}

/**
 * `joining(separator, prefix, suffix)`.
 * @example joinValues(spec, name, true, fold)
 */
export function joinValues(
  spec: Readonly<Record<'separator' | 'prefix' | 'suffix', Param>>,
  value: Value,
  guard: Condition,
  fold: Fold,
): Scalar {
  const { statement } = fold;
  const text = (param: Param): string => toText(constant(argument(param, statement.args) ?? ''), statement);
  let item = statement.missing('string').sql;
  if (value.type === 'scalar') item = textOrNull(value, statement);
  else if (isMissing(value) !== true) item = toText(value, statement);
  const joined = statement.dialect.joinText(
    guarded(item, guard, fold),
    text(spec.separator),
    orderWithin(fold, 'joining()'),
  );
  return scalar('string', `(${text(spec.prefix)} || coalesce(${joined}, '') || ${text(spec.suffix)})`);
}
