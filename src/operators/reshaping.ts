import type { NodeOf } from '../../planner/plan/node.js';
import { showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { MappedFeed } from '../feeds/sync-feeds.js';
import { isMissing } from '../values/equality.js';
import { needsView, readField, setField } from '../values/fields.js';
import { copyRow, fieldPicker } from './copy-row.js';
import { omit } from './fields.js';
import { viewWith } from './instance-view.js';
import { operator, type RowOperator } from './operator.js';

type Reshaper = NodeOf<'unpivot' | 'lift'>;

/** A row for each of the named fields, with the others kept. The input row is read once, as it arrives. */
export function unpivot(node: NodeOf<'unpivot'>): RowOperator {
  const { names, name, value, step } = node;
  const restOf = restReader(node);
  const push = (row: unknown): unknown => {
    const isInstance = needsView(row, step);
    refuseTakenNames(node, row);
    const values = names.map((each) => readField(row, each));
    const rest = restOf(row);
    return new MappedFeed(names, (each, place) => {
      if (isInstance) return viewWith(rest, [name, value], [each, values[place]]);
      const copy = copyRow(rest);
      setField(copy, name, each);
      setField(copy, value, values[place]);
      return copy;
    });
  };
  return operator(push, { expands: true });
}

/** A joined row with some fields of the right row in place of that row. */
export function lift(node: NodeOf<'lift'>): RowOperator {
  const { from, names, step } = node;
  const restOf = restReader(node);
  return operator((row) => {
    refuseTakenNames(node, row);
    const right = readField(row, from);
    const values = names.map((name) => readField(right, name));
    const rest = restOf(row);
    if (needsView(row, step)) return viewWith(rest, names, values);
    for (const [place, name] of names.entries()) setField(rest, name, values[place]);
    return rest;
  });
}

/** A function that makes a copy or a view of a row, without the fields that the step takes apart. */
export function restReader(node: Reshaper): (row: unknown) => object {
  const names = node.op === 'lift' ? [node.from] : node.names;
  const whole = omit({ ...node, op: 'omit', names }).push as (row: unknown) => object;
  if (node.op === 'lift' || node.copies === undefined) return whole;
  const narrow = fieldPicker(node.copies);
  return (row) => (needsView(row, node.step) ? whole(row) : narrow(row));
}

/** The names that the step sets, and under which the row may have a value that would be lost. */
export function namesAtRisk(node: Reshaper): readonly string[] {
  return node.op === 'lift' ? node.names : [node.name, node.value].filter((name) => !node.names.includes(name));
}

function refuseTakenNames(node: Reshaper, row: unknown): void {
  for (const name of namesAtRisk(node)) {
    const value = readField(row, name);
    if (!isMissing(value)) throw nameIsTaken(node, name, value);
  }
}

export function nameIsTaken(node: Reshaper, name: string, value: unknown): QuernError {
  const problem = `already has ${showName(name)}, and its value ${showValue(value)} would be lost`;
  const row = node.op === 'lift' ? 'the left row' : 'the row';
  return new QuernError('BAD_ROW', `${node.step}: ${row} ${problem}. ${fixForTakenName(node)}.`);
}

export function fixForTakenName({ op }: Reshaper): string {
  return op === 'lift'
    ? 'Rename or omit one of the two first, or use as in place of select'
    : 'Choose another name, or omit that field first';
}
