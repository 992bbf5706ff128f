import { LEVEL, type NodeOf } from '../../../planner/plan/node.js';
import { showName } from '../../../planner/show-value.js';
import { fixForTakenName, namesAtRisk } from '../../operators/reshaping.js';
import { collect } from '../collectors/collect.js';
import type { Fold } from '../collectors/fold.js';
import { valueFor } from '../expressions/expr.js';
import { readMember } from '../expressions/members.js';
import { Refusal } from '../refusal.js';
import type { Statement } from '../statement.js';
import { column, type FromItem, list, SQL, type Sql } from '../tree/sql.js';
import { any, cases, holds } from '../values/condition.js';
import { choose, merge } from '../values/merge.js';
import { moveValue } from '../values/relocate.js';
import {
  composite,
  constant,
  isMissing,
  objectOf,
  type Scalar,
  UNDEFINED,
  type Value,
  wholeNumber,
} from '../values/value.js';
import { copyFields, withFields } from './fields.js';
import { groupRows } from './groups.js';
import { byNumber } from './order-terms.js';
import { clausesOf, open, type Relation, readSubquery } from './relation.js';
import { numbered } from './sequences.js';

/** A joined row with some fields of the right row in place of that row. */
export function liftRows(node: NodeOf<'lift'>, relation: Relation, statement: Statement): Relation {
  const right = readMember(relation.row, node.from, statement);
  const lifted = node.names.map((name) => [name, readMember(right, name, statement)] as const);
  return { ...relation, row: withFields(restOf(node, relation.row, statement), lifted, statement) };
}

/** Each row is joined to the place of each name, so the input is read once. The fields must have one type. */
export function unpivotRows(node: NodeOf<'unpivot'>, relation: Relation, statement: Statement): Relation {
  // The rows that one row becomes follow each other, so rows must not tie.
  const input = relation.order.length > 0 ? numbered(relation, statement) : open(relation, statement);
  const rest = restOf(node, input.row, statement);
  const { source, number: place } = numbersFrom(0, node.names.length, statement);
  const atPlace = (pieces: readonly Sql[]): Sql =>
    cases(
      pieces.slice(0, -1).map((piece, index) => [holds(SQL`${place} = ${index}`), piece]),
      pieces.at(-1),
    );
  const values = node.names.map((name) => readMember(input.row, name, statement));
  const added = [
    [node.name, merge(node.names.map(constant), atPlace, statement)],
    [node.value, merge(values, atPlace, statement)],
  ] as const;
  return {
    from: [...input.from, source],
    where: input.where,
    row: withFields(rest, added, statement),
    order: input.order.length > 0 ? [...input.order, byNumber(place)] : [],
  };
}

/**
 * Each row is joined to each level, and grouped by the keys that the level has. SQLite has no ROLLUP, and the others'
 * would not serve the collectors that number the rows of a group.
 */
export function rollupRows(node: NodeOf<'rollup'>, relation: Relation, statement: Statement): Relation {
  const rows = relation.order.length > 0 ? numbered(relation, statement) : open(relation, statement);
  const keys = composite(
    'object',
    node.keys.map(({ name, value }) => [name, valueFor(value, rows.row, statement)]),
  );

  // One more row, which no collector counts, makes a total where there are no rows.
  const padded = statement.subquery([clausesOf(rows, statement), { from: [], where: [] }]);
  const carry = (sql: Sql, _kind?: unknown, label?: string): Sql => padded.addToEach([sql, SQL`NULL`], label);
  const isRow = holds(SQL`${padded.addToEach([SQL`1`, SQL`0`], 'is_row')} = 1`, false);
  const row = moveValue(rows.row, carry);
  const carriedKeys = moveValue(keys, carry);
  const order = rows.order.map(({ by }) => byNumber(carry(by.sql)));

  const { source, number: level } = numbersFrom(node.lowest, node.keys.length + 1, statement);
  const key = composite('object', [
    ...node.keys.map(({ name }, place) => {
      const isSet = place < node.lowest || holds(SQL`${level} > ${place}`, false);
      return [name, choose(isSet, readMember(carriedKeys, name, statement), UNDEFINED, statement)] as const;
    }),
    [LEVEL, wholeNumber(level)],
  ]);
  const input: Relation = {
    from: [...readSubquery(padded, row).from, source],
    where: [any([isRow, holds(SQL`${level} = 0`, false)])],
    row,
    order,
  };
  const resultOf = (keyOfGroup: Value, fold: Fold): Value =>
    withFields(
      keyOfGroup,
      node.aggregates.map(({ name, value }) => [name, collect(value, row, isRow, fold)]),
      statement,
    );
  const groups = groupRows(input, key, resultOf, statement);
  const byLevel = byNumber((readMember(groups.row, LEVEL, statement) as Scalar).sql);
  return { ...groups, order: [{ ...byLevel, descending: true }, ...groups.order], groups: undefined };
}

/** The row without the fields that the step takes apart. SQL cannot fail for one row, so a taken name is refused here. */
function restOf(node: NodeOf<'unpivot' | 'lift'>, row: Value, statement: Statement): Value {
  const fields = copyFields(row, statement);
  const taken = namesAtRisk(node).find((name) => isMissing(fields.get(name)?.value ?? UNDEFINED) !== true);
  if (taken !== undefined) {
    throw new Refusal(`the row already has ${showName(taken)}, which would be lost`, fixForTakenName(node));
  }
  for (const name of node.op === 'lift' ? [node.from] : node.names) fields.delete(name);
  return objectOf(fields);
}

/** The whole numbers from `start` up to `end`, to be joined to every row. */
function numbersFrom(start: number, end: number, statement: Statement): { source: FromItem; number: Sql } {
  const name = statement.tableAlias();
  const values = list(Array.from({ length: end - start }, (_, index) => SQL`(${start + index})`));
  const table = SQL`(WITH given (n) AS (VALUES ${values}) SELECT * FROM given)`;
  return { source: { name, table, join: 'cross' }, number: column(name, 'n') };
}
