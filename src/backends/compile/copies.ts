import type { Copying } from '../../../planner/plan/node.js';
import { viewWith } from '../../operators/instance-view.js';
import { needsView } from '../../values/fields.js';
import { type Code, quote } from './code.js';
import type { Base, Row, VirtualRow } from './rows.js';
import { ShapedCopier } from './shaped-copier.js';

/** Starts a copy of a row, and refuses one that cannot be copied. */
export function startCopy(code: Code, row: Row, step: string): VirtualRow {
  if ('fields' in row) return row;
  const { variable } = row;
  const deferred = code.deferred.get(variable);
  if (deferred?.fields !== undefined && !deferred.isSparse) return { fields: deferred.fields };
  // Reading a field first tells V8 the object's shape, from which it knows the prototype without a call.
  const isPlain = [
    `${variable} !== undefined && ${variable} !== null`,
    `${variable}.constructor === Object`,
    `${code.call(Object.getPrototypeOf, variable)} === ${code.constant(Object.prototype)}`,
  ].join(' && ');
  const isInstance = code.value('isInstance', `!(${isPlain}) && ${code.call(needsView, variable, quote(step))}`);

  const view = (fields: VirtualRow['fields']): string =>
    code.call(viewWith, variable, code.constant([...fields.keys()]), `[${[...fields.values()].join(', ')}]`);
  const base: Base = {
    variable,
    unlessInstance: (plain, fields) => `(${isInstance} ? ${view(fields)} : ${plain})`,
    copyWith(fields) {
      const copier = code.constant(new ShapedCopier([...fields.keys()]));
      const copy = `${copier}.copy(${[variable, ...fields.values()].join(', ')})`;
      return base.unlessInstance(copy, fields);
    },
  };
  return { base, fields: new Map() };
}

/** A copy without the fields that nothing reads, which is much cheaper to build if a later step holds it. */
export function narrowed(copy: VirtualRow, { copies }: Copying): VirtualRow {
  if (copies === undefined) return copy;
  const fields = new Map([...copy.fields].filter(([name]) => copies.includes(name)));
  return { base: copy.base && { ...copy.base, copies }, fields };
}

/** A row with more fields, each given by the name of its variable. */
export function withFields(row: VirtualRow, added: Iterable<readonly [string, string]>): VirtualRow {
  return { base: row.base, fields: new Map([...row.fields, ...added]) };
}
