// The readers' signatures. The two entry points differ only in what they take as input.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { AsyncQuery } from '../query/types/query.js';
import type { ColumnKind, Columns, RowOfColumns } from '../values/columns.js';
import type { CsvOptions } from './csv/options.js';
import type { ReadOptions } from './options.js';

/**
 * The options of `jsonLines`.
 * @example const options: JsonLinesOptions<{ id: number }> = { schema: z.object({ id: z.number() }) };
 */
export interface JsonLinesOptions<T = unknown> extends ReadOptions {
  /** Any Standard Schema, such as zod's or valibot's. Its output is the row, and a value that it refuses is a bad row. */
  readonly schema?: StandardSchemaV1<unknown, T> | undefined;
  /** A field to add to each row, which holds the name of its file. */
  readonly fileColumn?: string | undefined;
}

/** A row with its `fileColumn`, where the name is known. */
export type WithFile<Row, Name extends string> = string extends Name
  ? Row
  : Row extends unknown
    ? { [Key in keyof (Row & Record<Name, string>)]: (Row & Record<Name, string>)[Key] }
    : never;

export interface FileColumn<Name extends string> {
  readonly fileColumn?: Name | undefined;
}

export type LinesReader<Input> = (input: Input, options?: ReadOptions) => AsyncQuery<string>;

export type JsonLinesReader<Input> = <T = unknown, const F extends string = string>(
  input: Input,
  options?: JsonLinesOptions<T> & FileColumn<F>,
) => AsyncQuery<WithFile<T, NoInfer<F>>>;

export interface CsvReader<Input> {
  /** What the `schema` makes of each row of a CSV file. */
  <T, const F extends string = string>(
    input: Input,
    options: CsvOptions<unknown> & FileColumn<F> & { readonly schema: StandardSchemaV1<unknown, T> },
  ): AsyncQuery<WithFile<T, NoInfer<F>>>;
  /** The rows of a CSV file, with the declared `columns` converted to their types. */
  <const C extends Columns, const F extends string = string>(
    input: Input,
    options: CsvOptions & FileColumn<F> & { readonly columns: C },
  ): AsyncQuery<WithFile<RowOfColumns<C>, NoInfer<F>>>;
  /** The rows of a CSV file under the names in `header`, with every cell as a string. */
  <const Name extends string, const F extends string = string>(
    input: Input,
    options: CsvOptions & FileColumn<F> & { readonly header: readonly Name[]; readonly columns?: undefined },
  ): AsyncQuery<WithFile<Record<Name, string>, NoInfer<F>>>;
  /** The rows of a CSV file that has a header, with every cell as a string. */
  (input: Input, options?: CsvOptions & { readonly columns?: undefined }): AsyncQuery<Record<string, string>>;
  /** The rows of a CSV file, where it is not known until the program runs whether columns are declared. */
  (input: Input, options?: CsvOptions<unknown>): AsyncQuery<Record<string, unknown>>;
}

export type ColumnsInferrer<Input> = <const C extends Columns = Record<string, never>>(
  input: Input,
  options?: CsvOptions<unknown> & { readonly columns?: C | undefined },
) => Promise<Record<string, InferredType | C[keyof C]>>;

type InferredType = `${Exclude<ColumnKind, 'bigint'>}${'' | '?'}`;
