import type { Memory } from '../columns/arrays.js';
import { QuernError } from '../errors.js';
import { isPlainObject, readChoice, readOptions } from '../query/arguments.js';
import { type DeclaredColumn, readColumns, shapeOf } from '../values/columns.js';
import { readIndexes } from './indexes.js';

const OPTIONS = ['indexes', 'shared'];

interface TableArguments {
  readonly declared: readonly DeclaredColumn[] | undefined;
  readonly memory: Memory;
  readonly indexes: readonly string[];
}

/** Checks the columns and the options of `table` or `fromArrow`. */
export function readArguments(second: unknown, third: unknown, step: string): TableArguments {
  const [columns, options] = third === undefined && areOptions(second) ? [undefined, second] : [second, third];
  const { indexes, shared } = readOptions(options, OPTIONS, step);
  return {
    declared: columns === undefined ? undefined : readColumns(columns, step),
    memory: memoryFor(shared, step),
    indexes: readIndexes(indexes, step),
  };
}

/** No option's value is a column's type, so options can stand where the columns are left out. */
function areOptions(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const entries = Object.entries(value);
  if (entries.some(([, setting]) => shapeOf(setting) !== undefined)) return false;
  return entries.length === 0 || entries.some(([name]) => OPTIONS.includes(name));
}

function memoryFor(shared: unknown, step: string): Memory {
  if (!readChoice(shared, [true, false], step, 'shared')) return ArrayBuffer;
  if (typeof SharedArrayBuffer === 'function') return SharedArrayBuffer;
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: shared is true, but there is no SharedArrayBuffer here. Leave it out: it only helps parallel(), in Node.`,
  );
}
