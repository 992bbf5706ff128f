import type { ColumnType, ColumnValue } from '../../values/columns.js';
import type { Missing } from './selectors.js';
import type { Amount, AnyDecimal, AnyMoment, AnyObjectId } from './values.js';

/** Any row whose fields fit these columns, for code that only reads them. A `oneOf` may list some of a field's values. */
export type Fitting<Columns> = { readonly [Name in keyof Columns]?: Read<Columns[Name]> | Missing };

type Read<Type> = Type extends string | ColumnType<unknown> ? Widened<ColumnValue<Type>> : Fitting<Type>;

/** A field may also hold the value objects that are compared with the column's values. */
type Widened<Value> = Value extends string
  ? string | AnyObjectId
  : Value extends number | AnyDecimal
    ? Amount
    : Value extends Date
      ? Date | AnyMoment
      : Value extends (infer Item)[]
        ? readonly Item[]
        : Value;
