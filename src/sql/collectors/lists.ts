import type { Param } from '../../../planner/expr/param.js';
import { RowDecoder } from '../decode.js';
import { textOrNull, toText } from '../expressions/convert.js';
import { unsupported } from '../refusal.js';
import { byNumber, type OrderTerm, orderKeys, rowNumber } from '../steps/order-terms.js';
import { carryOrder } from '../steps/relation.js';
import { aggregated, cast, orderBy, parenthesized, raw, SQL, type Sql } from '../tree/sql.js';
import { all, asBoolean, conditionSql, holds, type Truth } from '../values/condition.js';
import { jsonAsText } from '../values/json.js';
import { itemsOf, listsOf } from '../values/list.js';
import {
  constant,
  type Items,
  isJson,
  isMissing,
  type Packed,
  type Scalar,
  scalar,
  type Value,
  wholeNumber,
} from '../values/value.js';
import { countRows, type Fold, guarded } from './fold.js';

/** The fold's order as it is written inside a call of an aggregate. */
function orderWithin({ rows, order, statement, window }: Fold, collector: string): Sql {
  if (window !== undefined) throw unsupported(`${collector} in a window`, 'Use groupBy or groupJoin');
  return order.length === 0 ? SQL`` : SQL` ${orderBy(orderKeys(carryOrder(rows, order), statement))}`;
}

/** `toArray()` of a group. Each item is sent as a list of cells of text, which read like the cells of a row. */
export function packRows(item: Value, guard: Truth, fold: Fold): Packed {
  const { statement, rows } = fold;
  const { dialect } = statement;
  const order = orderWithin(fold, 'toArray()');
  const filter = guard === true ? SQL`` : SQL` FILTER (WHERE ${rows.add(parenthesized(conditionSql(guard)))})`;
  const decoder = new RowDecoder(item, statement);
  const cells = decoder.cells.map(({ value, label }) => rows.add(cast(value, dialect.types.string), label));
  const json = dialect.jsonRows(cells.length === 0 ? [SQL`''`] : cells, aggregating(order, filter));
  return {
    type: 'packed',
    json: scalar('string', SQL`coalesce(${json}, '[]')`),
    length: wholeNumber(countRows(guard, fold)),
    items: dialect.lists && collectItems(item, filter, fold),
    unpack: (text, types) => (JSON.parse(text) as unknown[][]).map(decoder.reader(types)),
  };
}

/** `top()` of a group. The rows are numbered in its order, apart from those for which `guard` fails. */
export function packTop(count: number, terms: readonly OrderTerm[], row: Value, guard: Truth, fold: Fold): Packed {
  if (fold.window !== undefined) throw unsupported('top() in a window', 'Use groupBy or groupJoin');
  const peers = [...fold.partition, ...(typeof guard === 'boolean' ? [] : [asBoolean(guard)])];
  const place = rowNumber(peers, orderKeys([...terms, ...fold.order], fold.statement));
  const isAmongFirst = count > Number.MAX_SAFE_INTEGER || holds(SQL`${place} <= ${count}`, false);
  return packRows(row, all([guard, isAmongFirst]), { ...fold, order: [byNumber(place)] });
}

export function aggregating(order: Sql, filter: Sql): (name: string, each: Sql) => Sql {
  return (name, each) => aggregated(SQL`${raw(name)}(${each}${order})${filter}`);
}

/** Each piece of the item is collected by itself, so their order must have no ties. */
function collectItems(item: Value, filter: Sql, fold: Fold): Items {
  const tieBreak = fold.order.length === 0 ? [] : [byNumber(rowNumber([], []))];
  const order = orderWithin({ ...fold, order: [...fold.order, ...tieBreak] }, 'toArray()');
  const aggregate = aggregating(order, filter);
  return itemsOf(item, (sql) => listsOf(fold.statement).collect(fold.rows.add(sql), aggregate), fold.statement);
}

export function joinValues(
  spec: Readonly<Record<'separator' | 'prefix' | 'suffix', Param>>,
  value: Value,
  guard: Truth,
  fold: Fold,
): Scalar {
  const { statement } = fold;
  const text = (param: Param): Sql => toText(constant(statement.inputs.fixed(param) ?? ''), statement);
  let item = statement.missing('string').sql;
  if (value.type === 'scalar') item = textOrNull(value, statement);
  else if (isJson(value)) item = jsonAsText(value, statement).sql;
  else if (isMissing(value) !== true) item = toText(value, statement);
  const joined = statement.dialect.joinText(
    guarded(item, guard, fold),
    text(spec.separator),
    orderWithin(fold, 'joining()'),
  );
  return scalar('string', SQL`(${text(spec.prefix)} || coalesce(${aggregated(joined)}, '') || ${text(spec.suffix)})`);
}
