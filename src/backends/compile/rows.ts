import type { Usage } from '../../../planner/expr/usage.js';
import { isInheritedName, literalKey, readField, readSpreadField } from '../../values/fields.js';
import { type Code, quote } from './code.js';

/** A row in generated code: a value in a variable, or an object that is not built until something needs it whole. */
export type Row = RealRow | VirtualRow;

/** A row that is one value: a variable, or the text of a deferred value. */
export interface RealRow {
  readonly variable: string;
}

/** The original of a copy that has not been made yet. It is known to be copyable. */
export interface Base extends RealRow {
  /** The text of a whole copy with these fields set. */
  copyWith(fields: VirtualRow['fields']): string;
  /** The text of `plain`, or of a view with these fields if the row turns out to have getters or methods. */
  unlessInstance(plain: string, fields: VirtualRow['fields']): string;
  /** The only fields that are read afterwards, if those are known. */
  readonly copies?: readonly string[] | undefined;
}

/** A row that has not been built. It has the fields of `base`, and then `fields`, each of which is in a variable. */
export interface VirtualRow {
  readonly base?: Base | undefined;
  readonly fields: ReadonlyMap<string, string>;
}

/** Writes the code that takes a row further. */
export type Consumer = (row: Row) => void;

/** The text that reads a field as a selector does: `undefined` on a missing row, and no inherited names. */
export function readOf(code: Code, row: Row, name: string): string {
  if ('variable' in row) {
    const { variable } = row;
    if (isInheritedName(name)) return code.call(readField, variable, quote(name));
    return deferredField(code, variable, name) ?? `${variable}?.[${quote(name)}]`;
  }
  return row.fields.get(name) ?? (row.base ? readOf(code, row.base, name) : 'undefined');
}

/** The text of a field of a deferred object, which is read without making the object. */
export function deferredField(code: Code, object: string, name: string): string | undefined {
  if (isInheritedName(name)) return undefined;
  const { fields, base } = code.deferred.get(object) ?? {};
  return fields?.get(name) ?? (base && readOf(code, { variable: base }, name));
}

/** The text that reads what `{ ...row }` would have under a name. Unlike a selector, it sees no hidden field. */
export function spreadReadOf(code: Code, row: Row, name: string): string {
  if ('variable' in row) {
    return code.deferred.get(row.variable)?.fields?.get(name) ?? code.call(readSpreadField, row.variable, quote(name));
  }
  return row.fields.get(name) ?? (row.base ? spreadReadOf(code, row.base, name) : 'undefined');
}

/** The row in a variable. Use the result from here on: building the object twice would give two. */
export function realize(code: Code, row: Row): RealRow {
  return 'variable' in row ? row : { variable: code.value('row', objectText(code, row)) };
}

/** The text that gives the row as an object, which builds it if it does not exist. */
export function objectText(code: Code, row: Row): string {
  if ('variable' in row) return row.variable;
  const { base, fields } = row;
  if (base === undefined) return literalOf(fields);
  return base.copies ? pickedFrom(code, row, [...base.copies, ...fields.keys()]) : base.copyWith(fields);
}

/** An object with these fields of a row. A getter may throw or change, so an instance's are not read ahead of their use. */
function pickedFrom(code: Code, row: VirtualRow, names: readonly string[]): string {
  const literal = literalOf(new Map(names.map((name) => [name, readOf(code, row, name)])));
  const { base, fields } = row;
  if (base === undefined || names.every((name) => fields.has(name))) return literal;
  return base.unlessInstance(literal, fields);
}

/** Builds the row if code with this usage needs the real object, and not just some of its fields. */
export function realizeFor(code: Code, row: Row, usage: Usage): Row {
  // A copy that is not made yet would show what the step does to the original.
  const couldChangeBase = usage.changes === 'rows' && 'fields' in row && row.base !== undefined;
  return usage.reads === 'everything' || couldChangeBase ? realize(code, row) : row;
}

/**
 * The text of something to call a function on in place of the row: the row if it exists, or else a small object with
 * just the fields that are read, which V8 can often optimize away.
 */
export function standInFor(code: Code, row: Row, { reads }: Usage): string {
  if (reads === 'everything') return realize(code, row).variable;
  const names = reads === 'nothing' ? [] : [...reads];
  if ('fields' in row) return pickedFrom(code, row, names);
  const fields = code.deferred.get(row.variable)?.fields;
  return fields && names.every((name) => fields.has(name)) ? pickedFrom(code, { fields }, names) : row.variable;
}

/** A new row of just these fields. */
export function recordOf(fields: Iterable<readonly [string, string]>): VirtualRow {
  return { fields: new Map(fields) };
}

export function literalOf(fields: ReadonlyMap<string, string>): string {
  return `{ ${[...fields].map(([name, value]) => `${literalKey(name)}: ${value}`).join(', ')} }`;
}
