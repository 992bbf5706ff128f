import type { StandardSchemaV1 } from '@standard-schema/spec';
import { showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { isObject } from './kinds.js';

interface ColumnValues {
  string: string;
  number: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
}

/** The type of a column's values. */
export type ColumnKind = keyof ColumnValues;

type NamedType = ColumnKind | 'string[]' | 'number[]';

/** The key under which a column type holds its description. Another copy of Quern must find it too. */
export const COLUMN_TYPE: unique symbol = /* @__PURE__ */ Symbol.for('quern.columnType');

/**
 * The type of a column that a name cannot say, as `oneOf`, `decimal`, `json` and `optional` give.
 * @example const status: ColumnType<'new' | 'paid'> = oneOf('new', 'paid');
 */
export interface ColumnType<out Value> {
  /** Only in the types. */
  readonly '~column': Value;
}

type AnyColumnType = NamedType | `${NamedType}?` | ColumnType<unknown>;

/**
 * Field names with their types. A `?` allows a missing value.
 * @example const columns = { name: 'string', age: 'number?', born: 'date' } as const satisfies Columns;
 */
export type Columns = Readonly<Record<string, AnyColumnType>>;

/** Columns, some of which are objects with columns of their own. */
export interface NestedColumns {
  readonly [name: string]: AnyColumnType | NestedColumns;
}

type NamedValue<Type> = Type extends `${infer Kind extends ColumnKind}[]`
  ? ColumnValues[Kind][]
  : ColumnValues[Type & ColumnKind];

/** The values of a column of this type. */
export type ColumnValue<Type> =
  Type extends ColumnType<infer Value>
    ? Value
    : Type extends `${infer Required}?`
      ? NamedValue<Required> | undefined
      : NamedValue<Type>;

/**
 * The row that columns describe.
 * @example type Person = RowOfColumns<{ name: 'string'; age: 'number?' }>; // { name: string; age: number | undefined }
 */
export type RowOfColumns<C extends Columns> = { -readonly [Name in keyof C]: ColumnValue<C[Name]> } & {};

/** What a column holds. */
export interface ColumnShape {
  /** Of the value or, in a list, of each item. */
  readonly kind: ColumnKind;
  readonly optional: boolean;
  readonly isList?: true;
  /** The only values that it may have. */
  readonly choices?: readonly (string | number)[];
  /** Set for an exact number, which is made from its digits. Its kind is `number`. */
  readonly decimal?: new (
    digits: string,
  ) => unknown;
  /** Set for JSON, which is parsed. Its kind is `string`. */
  readonly json?: { readonly schema: StandardSchemaV1 | undefined };
}

/** One declared column. */
export interface DeclaredColumn extends ColumnShape {
  readonly name: string;
}

/** A column that may be inside an object. Its name has a dot after each object's. */
export interface NestedColumn extends DeclaredColumn {
  readonly path: readonly string[];
}

const NAMED_TYPE = /^(?:(string|number)\[\]|(string|number|bigint|boolean|date))(\??)$/;
const MAX_NESTING = 10;

/** Checks a user's columns and lists them. */
export function readColumns(columns: unknown, step: string): DeclaredColumn[] {
  return entriesOf(columns, step).map(([name, type]) => ({ name, ...readColumnType(type, name, step) }));
}

/** The same, with the columns inside objects. Of two with one name, the outer comes first. */
export function readNestedColumns(columns: unknown, step: string, outer: readonly string[] = []): NestedColumn[] {
  const found = entriesOf(columns, step).flatMap(([field, type]) => {
    const path = [...outer, field];
    const name = path.join('.');
    const isNested = isObject(type) && !Array.isArray(type) && !(COLUMN_TYPE in type) && path.length < MAX_NESTING;
    return isNested ? readNestedColumns(type, step, path) : [{ name, path, ...readColumnType(type, name, step) }];
  });
  return found.sort((a, b) => a.path.length - b.path.length);
}

function entriesOf(columns: unknown, step: string): [string, unknown][] {
  if (isObject(columns) && !Array.isArray(columns) && Object.keys(columns).length > 0) return Object.entries(columns);
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: the columns are ${showValue(columns)}. Name at least one, as in { name: 'string', age: 'number?' }.`,
  );
}

function readColumnType(type: unknown, name: string, step: string): ColumnShape {
  const shape = shapeOf(type);
  if (shape !== undefined) return shape;
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: column ${showName(name)} has the type ${showValue(type)}. ` +
      "Use 'string', 'number', 'bigint', 'boolean', 'date', 'string[]' or 'number[]', with a ? to allow a missing " +
      'value, or oneOf(), decimal() or json().',
  );
}

export function shapeOf(type: unknown): ColumnShape | undefined {
  if (isObject(type)) return COLUMN_TYPE in type ? (type[COLUMN_TYPE] as ColumnShape) : undefined;
  const [, item, kind, mark] = (typeof type === 'string' && NAMED_TYPE.exec(type)) || [];
  if (mark === undefined) return undefined;
  return { kind: (item ?? kind) as ColumnKind, optional: mark === '?', ...(item !== undefined && { isList: true }) };
}

/** Whether a column's type is one of the five names, so that its kind says all there is. */
export function isPlainColumn({ isList, choices, decimal, json }: ColumnShape): boolean {
  return !isList && !choices && !decimal && !json;
}

/** A column's type as it is declared. */
export function showColumnType({ kind, optional, isList, choices, decimal, json }: ColumnShape): string {
  const made = (choices && 'oneOf(...)') ?? (decimal && 'decimal(...)') ?? (json && 'json()');
  if (made === undefined) return `'${kind}${isList ? '[]' : ''}${optional ? '?' : ''}'`;
  return optional ? `optional(${made})` : made;
}
