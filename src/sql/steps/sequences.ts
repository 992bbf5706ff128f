import type { Expr, SortKey } from '../../../planner/expr/expr.js';
import type { Bounds } from '../../../planner/plan/node.js';
import { conditionFor } from '../expressions/expr.js';
import type { Statement } from '../statement.js';
import { call, type FromItem, infix, SQL, type Sql, windowed } from '../tree/sql.js';
import { cases, holds, not } from '../values/condition.js';
import { arrayOf, wholeNumber } from '../values/value.js';
import { byNumber, orderKeys, orderTerms, over, reverseTerm, rowNumber } from './order-terms.js';
import { open, type Relation, readSubquery, selectFrom, through } from './relation.js';

/** No table has more rows, so a larger size need not be written. An engine might refuse it. */
const MAX_ROWS = 1e15;

/** Sorts rows. The earlier order settles ties, as in a stable sort. */
export function sortRows(relation: Relation, keys: readonly SortKey[], statement: Statement): Relation {
  const input = open(relation, statement);
  return { ...input, order: [...orderTerms(keys, input.row, statement), ...input.order] };
}

/** Keeps the rows between two positions. */
export function sliceRows(relation: Relation, { start, end }: Bounds, statement: Statement): Relation {
  const from = start === undefined ? 0 : statement.inputs.fixed<number>(start);
  return pageOf(relation, from, end === undefined ? Infinity : statement.inputs.fixed<number>(end));
}

/** As `sliceRows`, for known positions. */
export function pageOf(relation: Relation, start: number, end: number): Relation {
  const earlier = relation.page ?? { offset: 0, count: Infinity };
  const offset = earlier.offset + start;
  const count = Math.min(earlier.count, end) - start;
  if (!(count > 0) || offset > MAX_ROWS) return { ...relation, where: [false], page: undefined };
  if (offset === 0 && count > MAX_ROWS) return relation;
  return { ...relation, page: { offset, count: count > MAX_ROWS ? Infinity : count } };
}

/** Rows in an order without ties. */
export interface Numbered extends Relation {
  /** The SQL of each row's position, from 1. */
  readonly position: Sql;
  /** The subquery that the rows are read from. */
  readonly name: string;
}

/** Numbers rows in their order, or in the database's if they have none. */
export function numbered(relation: Relation, statement: Statement): Numbered {
  const input = relation.page === undefined ? relation : open(relation, statement);
  const subquery = selectFrom(input, statement);
  const row = subquery.carry(input.row);
  const position = subquery.add(rowNumber([], orderKeys(input.order, statement)), 'position');
  return { ...readSubquery(subquery, row, [byNumber(position)]), position, name: subquery.name };
}

/** The rows in the opposite order. */
export function reverseRows(relation: Relation, statement: Statement): Relation {
  const input = relation.order.length === 0 ? numbered(relation, statement) : open(relation, statement);
  return { ...input, order: input.order.map(reverseTerm) };
}

/** Pairs each row with its index. */
export function indexRows(relation: Relation, statement: Statement): Relation {
  const input = numbered(relation, statement);
  const index = wholeNumber(infix('-', input.position, SQL`1`));
  return { ...input, row: arrayOf([index, input.row]) };
}

/** Keeps the rows before the first that fails a predicate, or those from it on. */
export function splitRows(
  relation: Relation,
  op: 'takeWhile' | 'dropWhile',
  predicate: Expr,
  statement: Statement,
): Relation {
  const input = numbered(relation, statement);
  const subquery = selectFrom(input, statement);
  const fails = not(conditionFor(predicate, input.row, statement));
  const firstFailure = subquery.add(windowed(call('min', cases([[fails, input.position]])), over([])));
  const position = subquery.add(input.position);
  const isTaken = holds(SQL`(${position} < ${firstFailure} OR ${firstFailure} IS NULL)`, false);
  return { ...through(subquery, input), where: [op === 'takeWhile' ? isTaken : not(isTaken)] };
}

/** Pairs the rows of two inputs by position. */
export function zipRows(left: Relation, right: Relation, statement: Statement): Relation {
  const [a, b] = [numbered(left, statement), numbered(right, statement)];
  const join: FromItem = { name: b.name, join: 'inner', on: [SQL`${a.position} = ${b.position}`] };
  return { ...a, from: [...a.from, join], row: arrayOf([a.row, b.row]) };
}
