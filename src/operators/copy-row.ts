import { field } from '../../planner/expr/expr.js';
import { factsOf } from '../../planner/plan/facts.js';
import type { Copying, NodeOf } from '../../planner/plan/node.js';
import { evaluator } from '../expressions/evaluate.js';
import { copyHiddenFields } from './hidden-fields.js';

/** A plain object with a row's own fields, to which more will be added. */
export function copyRow(row: unknown): object {
  const fields = row as object;
  // Unlike `Object.keys`, this loop makes no array.
  let visibleCount = 0;
  let hasProtoField = false;
  for (const name in fields) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: inside for...in, V8 answers only this form without a look-up
    if (Object.prototype.hasOwnProperty.call(fields, name)) visibleCount++;
    if (name === '__proto__') hasProtoField = true;
  }
  // V8 is many times slower to add a field to a spread copy. But `assign` would run the `__proto__` setter.
  const copy = hasProtoField ? { ...fields } : Object.assign({}, fields);
  copyHiddenFields(fields, visibleCount, copy);
  return copy;
}

/** A function that makes a new row of the named fields, `undefined` where absent. */
export function fieldPicker(names: readonly string[]): (row: unknown) => object {
  const fields = names.map((name) => ({ name, value: field(name) }));
  return evaluator({ kind: 'record', fields }, []) as (row: unknown) => object;
}

/** How a step copies its rows: whole, or just the fields that are read afterwards. */
export function copierOf({ copies }: Copying): (row: unknown) => object {
  return copies === undefined ? copyRow : fieldPicker(copies);
}

/**
 * Whether a step may add its fields to the row that it is given, since nobody could tell that from a copy: the step
 * before has just made the row, and this one's callbacks do not let it escape.
 */
export function ownsItsRows(node: NodeOf<'extend' | 'join'>): boolean {
  return factsOf(node.inputs[0]).copiedFrom !== undefined && factsOf(node).usage.reads !== 'everything';
}
