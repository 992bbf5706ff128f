import { match } from 'ts-pattern';
import type { NodeOf } from '../../../planner/plan/node.js';
import { valueFor } from '../expressions/expr.js';
import { readMember } from '../expressions/members.js';
import { Refusal } from '../refusal.js';
import type { Statement } from '../statement.js';
import { setField, spreadInto } from '../values/merge.js';
import {
  type Composite,
  composite,
  describeValue,
  expand,
  type ObjectField,
  objectOf,
  type Value,
} from '../values/value.js';
import { computed, type Relation } from './relation.js';

/** A step that changes each row by itself. */
export function reshapeRows(
  node: NodeOf<'map' | 'select' | 'omit' | 'rename' | 'extend'>,
  relation: Relation,
  statement: Statement,
): Relation {
  const input = node.op === 'map' || node.op === 'extend' ? computed(relation, statement) : relation;
  const { row } = input;
  const reshaped = match(node)
    .with({ op: 'map' }, ({ value }) => valueFor(value, row, statement))
    .with({ op: 'select' }, ({ names }) =>
      composite(
        'object',
        names.map((name) => [name, readMember(row, name, statement)]),
      ),
    )
    .with({ op: 'omit' }, ({ names }) =>
      objectOf(new Map([...copyFields(row, statement)].filter(([name]) => !names.includes(name)))),
    )
    .with({ op: 'rename' }, ({ renames }) => renameFields(row, renames, statement))
    .with({ op: 'extend' }, ({ fields }) =>
      withFields(
        row,
        fields.map(({ name, value }) => [name, valueFor(value, row, statement)]),
        statement,
      ),
    )
    .exhaustive();
  return { ...input, row: reshaped };
}

/** A copy of a row with more fields, which replace any of the same name. */
export function withFields(row: Value, added: readonly (readonly [string, Value])[], statement: Statement): Composite {
  const fields = copyFields(row, statement);
  for (const [name, value] of added) fields.set(name, { value, own: true });
  return objectOf(fields);
}

function renameFields(row: Value, renames: NodeOf<'rename'>['renames'], statement: Statement): Composite {
  const targets = new Map(renames.map(({ from, to }) => [from, to]));
  const replaced = new Set(targets.values());
  const fields = new Map<string, ObjectField>();
  for (const [name, field] of copyFields(row, statement)) {
    if (targets.has(name) || !replaced.has(name)) setField(fields, targets.get(name) ?? name, field, statement);
  }
  return objectOf(fields);
}

export function copyFields(row: Value, statement: Statement): Map<string, ObjectField> {
  const source = expand(row);
  if (source.type !== 'object') {
    throw new Refusal(
      `it copies a row's fields, but each row is ${describeValue(row)}`,
      'Use map(row => ({ row })) first',
    );
  }
  const fields = new Map<string, ObjectField>();
  spreadInto(fields, source, statement);
  return fields;
}
