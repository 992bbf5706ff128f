import type { StandardSchemaV1 } from '@standard-schema/spec';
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
 * The type of a column of exact numbers, as instances of a class of decimal.js, big.js or bignumber.js.
 * @example const columns = { price: decimal(Decimal) }; // price: Decimal
 */
export function decimal<Instance>(decimalClass: new (digits: string) => Instance): ColumnType<Instance>;
export function decimal(decimalClass: unknown): unknown {
  if (typeof decimalClass !== 'function' || decimalClass.prototype === undefined) {
    throw badArgument('decimal', 'the class', decimalClass, 'Pass the class itself, as in decimal(Decimal).');
  }
  return columnType({ kind: 'number', optional: false, decimal: decimalClass as new (digits: string) => unknown });
}

/**
 * The type of a column of JSON, which is parsed. A Standard Schema, such as Zod's, checks each value and gives its type.
 * @example const columns = { meta: json<{ source: string }>(), address: json(addressSchema) };
 */
export function json<Value = unknown>(schema?: StandardSchemaV1<unknown, Value>): ColumnType<Value>;
export function json(schema?: StandardSchemaV1): unknown {
  if (schema !== undefined && typeof schema?.['~standard']?.validate !== 'function') {
    throw badArgument('json', 'the schema', schema, "Pass a Standard Schema, such as Zod's, or nothing.");
  }
  return columnType({ kind: 'string', optional: false, json: { schema } });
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
