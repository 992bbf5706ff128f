import type { Usage } from '../../../planner/expr/usage.js';
import type { Copying } from '../../../planner/plan/node.js';
import { copyRow } from '../../operators/copy-row.js';
import { checkCopyable, isInheritedName, readField, readSpreadField, setField } from '../../values/fields.js';
import { type Code, quote } from './code.js';

/** A row in generated code: a value in a variable, or an object that is not built until something needs it whole. */
export type Row = RealRow | VirtualRow;

/** A row that exists. */
export interface RealRow {
  readonly variable: string;
}

/** The own fields of `base`, which is known to be copyable, and then `fields`, each in a variable. */
export interface VirtualRow {
  readonly base?: string | undefined;
  readonly fields: ReadonlyMap<string, string>;
}

/** Writes the code that takes a row further. */
export type Consumer = (row: Row) => void;

/**
 * The text that reads a field as a selector does: `undefined` on a missing row, and no inherited names.
 * @example readOf(code, row, 'delay') // 'row_1?.["delay"]'
 */
export function readOf(code: Code, row: Row, name: string): string {
  if ('variable' in row) {
    const { variable } = row;
    return isInheritedName(name) ? code.call(readField, variable, quote(name)) : `${variable}?.[${quote(name)}]`;
  }
  return row.fields.get(name) ?? (row.base ? readOf(code, { variable: row.base }, name) : 'undefined');
}

/** The text that reads what `{ ...row }` would have under a name. Unlike a selector, it sees no hidden field. */
export function spreadReadOf(code: Code, row: Row, name: string): string {
  if ('variable' in row) return code.call(readSpreadField, row.variable, quote(name));
  return row.fields.get(name) ?? (row.base ? spreadReadOf(code, { variable: row.base }, name) : 'undefined');
}

/**
 * The row in a variable. Use the result from here on: building the object twice would give two.
 * @example code.line(`rows.push(${realize(code, row).variable});`)
 */
export function realize(code: Code, row: Row): RealRow {
  if ('variable' in row) return row;
  if (row.base === undefined) return { variable: code.value('row', literalOf(row.fields)) };

  const variable = code.value('row', code.call(copyRow, row.base));
  for (const [name, value] of row.fields) {
    const isPlainName = !isInheritedName(name);
    code.line(
      isPlainName ? `${variable}[${quote(name)}] = ${value};` : `${code.call(setField, variable, quote(name), value)};`,
    );
  }
  return { variable };
}

/**
 * The row, built if something with this usage could tell a stand-in from it.
 * @example const row = realizeFor(code, given, usageOf(node.predicate));
 */
export function realizeFor(code: Code, row: Row, usage: Usage): Row {
  // A copy that is put off would show what the step does to the original.
  const couldChangeBase = usage.changes === 'rows' && 'fields' in row && row.base !== undefined;
  return usage.reads === 'everything' || couldChangeBase ? realize(code, row) : row;
}

/**
 * The text of something to call a function on in place of the row: the row if it exists, or else a small object with
 * just the fields that are read, which V8 can often optimize away.
 * @example `${fn}(${standInFor(code, row, usage)})`
 */
export function standInFor(code: Code, row: Row, { reads }: Usage): string {
  if ('variable' in row || reads === 'everything') return realize(code, row).variable;
  const names = reads === 'nothing' ? [] : [...reads];
  return literalOf(new Map(names.map((name) => [name, readOf(code, row, name)])));
}

/**
 * Starts a copy of a row, and refuses one that cannot be copied.
 * @example withFields(startCopy(code, row, 'extend'), [['late', late]])
 */
export function startCopy(code: Code, row: Row, step: string): VirtualRow {
  if ('fields' in row) return row;
  const { variable } = row;
  // Reading a field first tells V8 the object's shape, from which it knows the prototype without a call.
  const isPlain = [
    `${variable} !== undefined && ${variable} !== null`,
    `${variable}.constructor === Object`,
    `${code.call(Object.getPrototypeOf, variable)} === ${code.constant(Object.prototype)}`,
  ].join(' && ');
  code.line(`if (!(${isPlain})) ${code.call(checkCopyable, variable, quote(step))};`);
  return { base: variable, fields: new Map() };
}

/**
 * A copy without the fields that nothing reads, which is much cheaper to build if a later step holds it.
 * @example narrowed(code, startCopy(code, row, node.step), node)
 */
export function narrowed(code: Code, copy: VirtualRow, { copies }: Copying): VirtualRow {
  if (copies === undefined) return copy;
  return recordOf(copies.map((name) => [name, code.value('field', readOf(code, copy, name))]));
}

/**
 * A row with more fields, each given by the name of its variable.
 * @example withFields({ fields: new Map() }, [['total', total]])
 */
export function withFields(row: VirtualRow, added: Iterable<readonly [string, string]>): VirtualRow {
  return { base: row.base, fields: new Map([...row.fields, ...added]) };
}

/**
 * A new row of just these fields.
 * @example recordOf([['state', key], ['flights', count]])
 */
export function recordOf(fields: Iterable<readonly [string, string]>): VirtualRow {
  return { fields: new Map(fields) };
}

function literalOf(fields: ReadonlyMap<string, string>): string {
  // Only as a computed key does `__proto__` make a field.
  const keyOf = (name: string): string => (name === '__proto__' ? `[${quote(name)}]` : quote(name));
  return `{ ${[...fields].map(([name, value]) => `${keyOf(name)}: ${value}`).join(', ')} }`;
}
