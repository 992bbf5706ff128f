import type { NodeOf } from '../../../planner/plan/node.js';
import { collect } from '../collectors/collect.js';
import type { Fold } from '../collectors/fold.js';
import { valueFor } from '../expressions/expr.js';
import { readMember } from '../expressions/members.js';
import type { Statement } from '../statement.js';
import { cases, holds } from '../values/condition.js';
import { asKey, keyPieces } from '../values/keys.js';
import { composite, moveValue, type Value } from '../values/value.js';
import { byNumber } from './order-terms.js';
import { open, type Relation, readSubquery, selectFrom } from './relation.js';
import { numbered } from './sequences.js';

/**
 * One row for each group, or one for all the rows if there are no keys.
 * @example aggregateRows(node, input, statement)
 */
export function aggregateRows(node: NodeOf<'aggregate'>, relation: Relation, statement: Statement): Relation {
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
 * @example groupRows(input, undefined, (_key, fold) => collect(spec, input.row, true, fold), statement)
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
  const clauses = [`FROM ${rows.name}`];
  if (partition.length > 0) clauses.push(`GROUP BY ${partition.map((sql) => rows.add(sql)).join(', ')}`);
  else if (key !== undefined) clauses.push('HAVING count(*) > 0');
  const groups = statement.subquery([clauses], partition.length === 0 ? rows : undefined);

  const position = key === undefined ? undefined : input.order[0]?.by.sql;
  const firstPosition = position === undefined ? undefined : `min(${rows.add(position)})`;
  // What else a key has are conditions that equality ignores, such as whether it is null or undefined.
  const holdsForFirstRow = (sql: string): string =>
    position === undefined
      ? `bool_or(${rows.add(sql)})`
      : `(min(${rows.add(cases([[holds(sql), position]]))}) = ${firstPosition})`;
  const keyOfGroup = moveValue(grouped, (sql) => (partition.includes(sql) ? rows.add(sql) : holdsForFirstRow(sql)));
  const row = groups.carry(resultOf(keyOfGroup, { statement, rows, partition, order: input.order }));
  return readSubquery(groups, row, firstPosition === undefined ? [] : [byNumber(groups.add(firstPosition))]);
}
