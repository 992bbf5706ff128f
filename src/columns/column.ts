import { copyOfCell, hasExtraFields } from './copied-cells.js';

/** What a column of numbers can be held in. */
export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** What the places of texts in a dictionary can be held in. */
export type CodeArray = Exclude<NumberArray, Float32Array | Float64Array>;

/** The marks in a column's `gaps`: the row has a value, `null`, `undefined`, or no such field. */
export const PRESENT = 0;
export const NULL = 1;
export const UNDEFINED = 2;
export const ABSENT = 3;

interface Cells {
  readonly name: string;
  /** One of the four marks for each row. A column without gaps has none. What `values` has at a gap means nothing. */
  readonly gaps?: Uint8Array | undefined;
}

export interface NumberColumn extends Cells {
  readonly kind: 'number';
  readonly values: NumberArray;
  /** Bounds on the values, set only if all are 32-bit integers and none is -0. */
  readonly span?: Readonly<{ min: number; max: number }> | undefined;
}

/** Milliseconds since 1970, and `NaN` for an invalid date. */
export interface DateColumn extends Cells {
  readonly kind: 'date';
  readonly values: Float64Array;
}

export interface BooleanColumn extends Cells {
  readonly kind: 'boolean';
  readonly values: Uint8Array;
}

export interface BigIntColumn extends Cells {
  readonly kind: 'bigint';
  readonly values: BigInt64Array | BigUint64Array;
}

/** `values` are places in `dictionary`, which has no text twice. So two cells are equal exactly when their codes are. */
export interface TextColumn extends Cells {
  readonly kind: 'text';
  readonly values: CodeArray;
  readonly dictionary: readonly string[];
}

/** Values that fit no other kind, as they were given. */
export interface KeptColumn extends Cells {
  readonly kind: 'kept';
  readonly values: readonly unknown[];
  /** Set if some values are dates or lists, of which a reader must be given a copy, as `cellOf` does. */
  readonly copies?: true | undefined;
  /** Set if some dates or lists have extra fields, and so are not copied. Other columns are spared that slow test. */
  readonly mayHaveExtraFields?: true | undefined;
}

export type Column = NumberColumn | DateColumn | BooleanColumn | BigIntColumn | TextColumn | KeptColumn;

/** Rows held by column. Nothing changes it once it is made. */
export interface Store {
  readonly length: number;
  readonly columns: readonly Column[];
  /** Set unless every row has every column, in their order. */
  readonly layouts?: Layouts | undefined;
}

/** Which fields each row has, and in what order. */
export interface Layouts {
  /** For each row, a place in `fields`. */
  readonly codes: CodeArray;
  /** Lists of places in the store's `columns`. */
  readonly fields: readonly (readonly number[])[];
}

/** The value of one cell. A date is made anew, so that no reader can change the store. */
export function cellOf(column: Column, position: number): unknown {
  const gap = column.gaps?.[position] ?? PRESENT;
  if (gap !== PRESENT) return gap === NULL ? null : undefined;
  switch (column.kind) {
    case 'date':
      return new Date(column.values[position] as number);
    case 'boolean':
      return column.values[position] === 1;
    case 'text':
      return column.dictionary[column.values[position] as number];
    case 'kept':
      return keptCellOf(column, position);
    default:
      return column.values[position];
  }
}

function keptCellOf({ values, copies, mayHaveExtraFields }: KeptColumn, position: number): unknown {
  const value = values[position];
  if (!copies || (mayHaveExtraFields && hasExtraFields(value))) return value;
  return copyOfCell(value);
}
