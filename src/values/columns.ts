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

/**
 * Field names with their types. A `?` allows a missing value.
 * @example const columns = { name: 'string', age: 'number?', born: 'date' } as const satisfies Columns;
 */
export type Columns = Readonly<Record<string, ColumnKind | `${ColumnKind}?`>>;

type ColumnValue<Type> = Type extends `${infer Kind extends ColumnKind}?`
  ? ColumnValues[Kind] | undefined
  : ColumnValues[Type & ColumnKind];

/**
 * The row that columns describe.
 * @example type Person = RowOfColumns<{ name: 'string'; age: 'number?' }>; // { name: string; age: number | undefined }
 */
export type RowOfColumns<C extends Columns> = { -readonly [Name in keyof C]: ColumnValue<C[Name]> } & {};

/** One declared column. */
export interface Column {
  readonly name: string;
  readonly kind: ColumnKind;
  readonly optional: boolean;
}

const COLUMN_TYPE = /^(string|number|bigint|boolean|date)(\??)$/;

/**
 * Checks a user's columns and lists them.
 * @example readColumns({ age: 'number?' }, 'csv') // [{ name: 'age', kind: 'number', optional: true }]
 */
export function readColumns(columns: unknown, step: string): Column[] {
  if (!isObject(columns) || Array.isArray(columns) || Object.keys(columns).length === 0) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `${step}: the columns are ${showValue(columns)}. Name at least one, as in { name: 'string', age: 'number?' }.`,
    );
  }
  return Object.entries(columns).map(([name, type]) => {
    const parts = typeof type === 'string' ? COLUMN_TYPE.exec(type) : null;
    if (parts === null) {
      throw new QuernError(
        'BAD_ARGUMENT',
        `${step}: column ${showName(name)} has the type ${showValue(type)}. ` +
          "Use 'string', 'number', 'bigint', 'boolean' or 'date', with a ? to allow a missing value.",
      );
    }
    return { name, kind: parts[1] as ColumnKind, optional: parts[2] === '?' };
  });
}
