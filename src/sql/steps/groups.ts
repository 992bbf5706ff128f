import type { NodeOf } from '../../../planner/plan/node.js';
import { collect } from '../collectors/collect.js';
import { aggregate, type Fold } from '../collectors/fold.js';
import { valueFor } from '../expressions/expr.js';
import { readMember } from '../expressions/members.js';
import type { Statement } from '../statement.js';
import { aggregated, COUNT_ALL, infix, SQL, type Sql } from '../tree/sql.js';
import { holds } from '../values/condition.js';
import { asKey, keyPieces } from '../values/keys.js';
import { moveValue } from '../values/relocate.js';
import { composite, type Value } from '../values/value.js';
import { byNumber } from './order-terms.js';
import { open, type Relation, readSubquery, selectFrom } from './relation.js';
import { numbered } from './sequences.js';

/** One row for each group, or one for all the rows if there are no keys. */
export function aggregateRows(
  node: Pick<NodeOf<'aggregate'>, 'keys' | 'aggregates'>,
  relation: Relation,
  statement: Statement,
): Relation {
  const isGrouped = node.keys.length > 0;
  // Groups come in the order of their first rows.
  const input = open(isGrouped && relation.order.length > 0 ? numbered(relation, statement) : relation, statement);
  const keys = composite(
    'object',
    node.keys.map(({ name, value }) => [name, valueFor(value, input.row, statement)]),
  );
  const resultOf = (key: Value, fold: Fold): Value =>
    composite('object', [
      ...node.keys.map(({ name }) => [name, readMember(key, name, statement)] as const),
      ...node.aggregates.map(({ name, value }) => [name, collect(value, input.row, true, fold)] as const),
    ]);
  return groupRows(input, isGrouped ? keys : undefined, resultOf, statement);
}

/**
 * A GROUP BY. Its keys are columns of a subquery, since no engine sees that two expressions with parameters are one.
 * If there is a key and an order, the input must be `numbered`.
 */
export function groupRows(
  input: Relation,
  key: Value | undefined,
  resultOf: (key: Value, fold: Fold) => Value,
  statement: Statement,
): Relation {
  const rows = selectFrom(input, statement);
  const grouped = asKey(key ?? composite('object', []), statement);
  const partition = keyPieces(grouped);
  const groupBy = partition.map((sql) => rows.add(sql));
  // A constant key leaves no GROUP BY, and SQL would then give one group even for no rows.
  const having = key !== undefined && groupBy.length === 0 ? [SQL`${aggregated(COUNT_ALL)} > 0`] : [];
  const groups = statement.subquery([{ from: [{ name: rows.name }], where: [], groupBy, having }]);
  const fold: Fold = { statement, rows, partition, order: input.order };

  const position = key === undefined ? undefined : input.order[0]?.by.sql;
  const firstPosition = position && aggregate('min', position, true, fold);
  // A key also has conditions that grouping ignores, such as whether it is null or undefined. The first row decides
  // those.
  const holdsForFirstRow = (sql: Sql): Sql =>
    position === undefined
      ? aggregate('bool_or', sql, true, fold)
      : infix('=', aggregate('min', position, holds(sql), fold), firstPosition as Sql);
  const isKey = (sql: Sql): boolean => partition.some((piece) => piece.key === sql.key);
  const keyOfGroup = moveValue(grouped, (sql, _kind, label) =>
    isKey(sql) ? rows.add(sql, label) : holdsForFirstRow(sql),
  );
  const row = groups.carry(resultOf(keyOfGroup, fold));
  const order = firstPosition === undefined ? [] : [byNumber(groups.add(firstPosition))];
  const keys = new Map(partition.map((piece) => [groups.add(rows.add(piece)).key, piece]));
  return { ...readSubquery(groups, row, order), groups: { rows, keys } };
}
