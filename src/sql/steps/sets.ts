import type { Expr } from '../../../planner/expr/expr.js';
import { valueFor } from '../expressions/expr.js';
import type { Statement } from '../statement.js';
import { call, SQL, type Sql, windowed } from '../tree/sql.js';
import { holds } from '../values/condition.js';
import { asKey, keyPieces } from '../values/keys.js';
import { merge } from '../values/merge.js';
import { arrayOf, type Value } from '../values/value.js';
import { groupRows } from './groups.js';
import { byNumber, orderKeys, over, rowNumber } from './order-terms.js';
import { clausesOf, open, type Relation, readSubquery, selectFrom, through } from './relation.js';
import { numbered } from './sequences.js';

/** Keeps the first row of each key. */
export function distinctRows(relation: Relation, keys: readonly Expr[], statement: Statement): Relation {
  const input = open(relation, statement);
  const values = keys.map((key) => valueFor(key, input.row, statement));
  if (values.includes(input.row) && input.order.length === 0) {
    return groupRows(input, input.row, (key) => key, statement);
  }
  const subquery = selectFrom(input, statement);
  const place = subquery.add(rowNumber(partitionBy(arrayOf(values), statement), orderKeys(input.order, statement)));
  return { ...through(subquery, input), where: [holds(SQL`${place} = 1`)] };
}

/** The rows of each input in turn. */
export function concatRows(inputs: readonly Relation[], statement: Statement): Relation {
  return stack(inputs, statement).rows;
}

/**
 * The distinct rows of the left input that the right has too, or that it lacks. SQL's own INTERSECT and EXCEPT would
 * lose the order.
 */
export function compareRows(
  op: 'intersect' | 'except',
  left: Relation,
  right: Relation,
  statement: Statement,
): Relation {
  const { rows, branch } = stack([left, right.page === undefined ? { ...right, order: [] } : right], statement);
  const partition = partitionBy(rows.row, statement);
  const subquery = selectFrom(rows, statement);
  const leftFirst = rows.order.length === 0 ? [byNumber(branch)] : rows.order;
  const place = subquery.add(rowNumber(partition, orderKeys(leftFirst, statement)));
  const lastBranch = subquery.add(windowed(call('max', branch), over(partition)));
  const conditions = [
    SQL`${place} = 1`,
    SQL`${subquery.add(branch)} = 0`,
    SQL`${lastBranch} = ${op === 'intersect' ? 1 : 0}`,
  ];
  return { ...through(subquery, rows), where: conditions.map((sql) => holds(sql)) };
}

function partitionBy(key: Value, statement: Statement): Sql[] {
  return keyPieces(asKey(key, statement));
}

/** A UNION ALL, with the SQL of the position of the input that each row came from. */
function stack(relations: readonly Relation[], statement: Statement): { rows: Relation; branch: Sql } {
  const inputs = relations.map((relation) => {
    if (relation.order.length > 0) return numbered(relation, statement);
    return { ...(relation.page === undefined ? relation : open(relation, statement)), position: SQL`0` };
  });
  const union = statement.subquery(inputs.map((input) => clausesOf(input, statement)));
  const rows = inputs.map((input) => input.row);
  const row = merge(rows, (pieces) => union.addToEach(pieces), statement);
  const branch = union.addToEach(inputs.map((_, index) => SQL`${index}`));
  const position = union.addToEach(inputs.map((input) => input.position));
  const isOrdered = relations.some((relation) => relation.order.length > 0);
  return { rows: readSubquery(union, row, isOrdered ? [byNumber(branch), byNumber(position)] : []), branch };
}
