import type { NodeOf } from '../../../planner/plan/node.js';
import { valueFor } from '../expressions/expr.js';
import { asArray } from '../expressions/lists.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import type { Sql } from '../tree/sql.js';
import { itemsIn, Loop, listsOf } from '../values/list.js';
import { asList } from '../values/merge.js';
import { moveValue } from '../values/relocate.js';
import { describeValue, isMissing, type Packed } from '../values/value.js';
import { byNumber } from './order-terms.js';
import { computed, type Relation } from './relation.js';
import { numbered } from './sequences.js';

/** A row for each item of each row's list. A row's items follow each other, in the list's order. */
export function flatMapRows({ value }: NodeOf<'flatMap'>, relation: Relation, statement: Statement): Relation {
  const input = computed(relation, statement);
  const selected = valueFor(value, input.row, statement);
  if (isMissing(selected) === true) return { ...input, row: selected, where: [false] };
  const array = asArray(selected);
  if (array === undefined) throw unsupported(`flattening ${describeValue(selected)}`, 'Give it an array');

  const lists = numbered({ ...input, row: asList(array, statement) }, statement);
  const items = itemsIn(lists.row as Packed, statement);
  const { pass, item, position } = new Loop(items, statement, statement.tableAlias());
  const { rows, overRows } = listsOf(statement);
  const read = (sql: Sql): Sql => overRows?.(pass, sql) ?? sql;
  return {
    from: [...lists.from, { ...rows(pass), join: 'cross' }],
    where: [],
    row: moveValue(item, read),
    order: [...lists.order, byNumber(read(position))],
  };
}
