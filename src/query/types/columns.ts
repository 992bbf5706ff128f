import type { ColumnType, ColumnValue } from '../../values/columns.js';
import type { Missing } from './selectors.js';

/** Any row whose fields fit these columns, for code that only reads them. A `oneOf` may list some of a field's values. */
export type Fitting<Columns> = { readonly [Name in keyof Columns]?: Read<Columns[Name]> | Missing };

type Read<Type> = Type extends string | ColumnType<unknown> ? Widened<ColumnValue<Type>> : Fitting<Type>;

type Widened<Value> = Value extends string
  ? string
  : Value extends number
    ? number
    : Value extends (infer Item)[]
      ? readonly Item[]
      : Value;
