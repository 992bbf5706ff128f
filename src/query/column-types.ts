import { COLUMN_TYPE, type ColumnShape, type ColumnType, shapeOf } from '../values/columns.js';
import { badArgument } from './arguments.js';

/**
 * The type of a column that holds one of a few texts, or one of a few numbers.
 * @example const columns = { status: oneOf('new', 'paid') }; // status: 'new' | 'paid'
 */
export function oneOf<const Choices extends readonly string[] | readonly number[]>(
  ...choices: Choices
): ColumnType<Choices[number]>;
export function oneOf(...choices: unknown[]): unknown {
  const kind = typeof choices[0] === 'number' ? 'number' : 'string';
  const isChoice = (choice: unknown): choice is string | number =>
    kind === 'number' ? Number.isFinite(choice) : typeof choice === 'string';
  if (choices.length === 0 || !choices.every(isChoice)) {
    const fix = "Pass texts or numbers, each as an argument: oneOf('new', 'paid'), or oneOf(...statuses).";
    throw badArgument('oneOf', 'the list of values', choices, fix);
  }
  return columnType({ kind, optional: false, choices });
}

/**
 * The same column type, with a missing value allowed.
 * @example const columns = { size: optional(oneOf('S', 'M', 'L')) }; // size: 'S' | 'M' | 'L' | undefined
 */
export function optional<Value>(type: ColumnType<Value>): ColumnType<Value | undefined>;
export function optional(type: unknown): unknown {
  const shape = shapeOf(type);
  if (shape === undefined) {
    throw badArgument('optional', 'the type', type, "Pass a column type, as in optional(oneOf('new', 'paid')).");
  }
  return columnType({ ...shape, optional: true });
}

function columnType(shape: ColumnShape): object {
  return { [COLUMN_TYPE]: shape };
}
