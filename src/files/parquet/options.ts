import { QuernError } from '../../errors.js';
import type { AsyncQuery } from '../../query/types/query.js';
import { type Columns, type DeclaredColumn, type RowOfColumns, readColumns } from '../../values/columns.js';
import { FINISHING_RULES } from '../finish-row.js';
import { ABSENT_COLUMNS, checkOptions, type OptionRule, READ_RULES } from '../options.js';
import type { FileColumn, WithFile } from '../reader-types.js';
import type { FileProgress } from '../text/settings.js';

/** The options of `parquet`. */
export interface ParquetOptions {
  /** The columns to read, with their types. Without it, all are read, with the types that the file has. */
  readonly columns?: Columns | undefined;
  /** With `'missing'`, a file may lack an optional column, whose values are then `undefined`. */
  readonly absentColumns?: 'missing' | 'error' | undefined;
  /** A field to add to each row, which holds the name of its file. */
  readonly fileColumn?: string | undefined;
  /** Called after each row group. What the query skips counts as read. */
  readonly onProgress?: ((progress: FileProgress) => void) | undefined;
}

export interface ParquetReader<Input> {
  /** The declared `columns` of a Parquet file, checked against their types. */
  <const C extends Columns, const F extends string = string>(
    input: Input,
    options: ParquetOptions & FileColumn<F> & { readonly columns: C },
  ): AsyncQuery<WithFile<RowOfColumns<C>, NoInfer<F>>>;
  /** The rows of a Parquet file, with the types that the file has. */
  (input: Input, options?: ParquetOptions): AsyncQuery<Record<string, unknown>>;
}

export interface ParquetSettings extends Omit<ParquetOptions, 'columns'> {
  readonly declared: readonly DeclaredColumn[] | undefined;
}

/** `readColumns` has more to say of a wrong value. */
export const COLUMNS_RULE: OptionRule = [() => true, 'columns'];

export function parquetSettings(options: ParquetOptions): ParquetSettings {
  checkOptions('parquet', options, {
    columns: COLUMNS_RULE,
    absentColumns: ABSENT_COLUMNS,
    fileColumn: FINISHING_RULES.fileColumn,
    onProgress: READ_RULES.onProgress,
  });
  const { columns, absentColumns, fileColumn, onProgress } = options;
  const declared = columns === undefined ? undefined : readColumns(columns, 'parquet');
  if (declared?.some(({ name }) => name === fileColumn)) {
    throw new QuernError('BAD_ARGUMENT', 'parquet: fileColumn is the name of one of the columns. Give it another.');
  }
  return { declared, absentColumns, fileColumn, onProgress };
}
