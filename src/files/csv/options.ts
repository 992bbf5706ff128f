import type { StandardSchemaV1 } from '@standard-schema/spec';
import { type Column, type Columns, readColumns } from '../../values/columns.js';
import { FINISHING_RULES, type Finishing } from '../finish-row.js';
import { BOOLEAN, checkOptions, type OptionRule, READ_RULES, type ReadOptions, textSettings } from '../options.js';
import type { FileSettings } from '../text/settings.js';
import { type DateFormat, readDateFormat } from './dates.js';
import type { DecimalMark } from './numbers.js';

/**
 * The options of `csv`. What is not given is worked out from the file, and is an error where the file does not settle it.
 * @example const german: CsvOptions = { delimiter: ';', decimal: ',', dateFormat: 'DD.MM.YYYY' };
 */
export interface CsvOptions<T = never> extends ReadOptions {
  /** The columns to read, with their types. Without it, each row has every column, as a string. */
  readonly columns?: Columns | undefined;
  /** One character. A comma, semicolon, tab or `|` is found without it. */
  readonly delimiter?: string | undefined;
  /** The decimal mark. The other one then separates thousands. */
  readonly decimal?: '.' | ',' | undefined;
  /** The order of a date's parts, as in `'DD/MM/YYYY'`, `'M/D/YY'` or `'YMD'`, or `'excel'` for a count of days. */
  readonly dateFormat?: string | undefined;
  /** The cells that mean a missing value, beside an empty one. They replace `NA` and the like, and apply to `'string?'` too. */
  readonly missing?: readonly string[] | undefined;
  /** The number of lines to pass over before looking for the header. */
  readonly skipLines?: number | undefined;
  /** What to do with a last row that is labelled "Total" and holds only numbers. */
  readonly totalsRow?: 'skip' | 'keep' | undefined;
  /** `false` keeps the spaces around unquoted cells. */
  readonly trim?: boolean | undefined;
  /** `true` drops the apostrophe in `'=1+1`, which `writeCsv` puts there. In `'@home'` it would drop one that is data. */
  readonly unescapeFormulas?: boolean | undefined;
  /** Any Standard Schema. It is given each row, with its `columns` converted. Its output is the row. */
  readonly schema?: StandardSchemaV1<unknown, T> | undefined;
  /** A field to add to each row, which holds the name of its file. */
  readonly fileColumn?: string | undefined;
}

/** The options of `csv`, checked and copied. */
export interface CsvSettings extends FileSettings, Finishing {
  readonly columns: readonly Column[] | undefined;
  readonly delimiter: string | undefined;
  readonly decimal: DecimalMark | undefined;
  readonly dateFormat: DateFormat | undefined;
  readonly missing: ReadonlySet<string> | undefined;
  readonly skipLines: number;
  readonly totalsRow: 'skip' | 'keep' | undefined;
  readonly trim: boolean;
  readonly unescapeFormulas: boolean;
}

/** The rule for a delimiter. */
export const DELIMITER: OptionRule = [
  (value) => typeof value === 'string' && /^[^"\r\n\uFEFF]$/.test(value),
  "one character that is not a quote or a line end, such as ';' or '\\t'",
];

/** The rule for a decimal mark. */
export const DECIMAL: OptionRule = [(value) => value === '.' || value === ',', "'.' or ','"];

const RULES: Readonly<Record<keyof CsvOptions, OptionRule>> = {
  columns: [(value) => readColumns(value, 'csv').length > 0, 'names with their types'],
  delimiter: DELIMITER,
  decimal: DECIMAL,
  dateFormat: [
    (value) => typeof value === 'string' && readDateFormat(value) !== undefined,
    "a format such as 'DD/MM/YYYY', 'MM/DD/YYYY' or 'YY-MM-DD', or 'excel'",
  ],
  missing: [(value) => Array.isArray(value) && value.every((item) => typeof item === 'string'), 'an array of strings'],
  skipLines: [(value) => Number.isInteger(value) && Number(value) >= 0, 'a count of lines'],
  totalsRow: [(value) => value === 'skip' || value === 'keep', "'skip' or 'keep'"],
  trim: BOOLEAN,
  unescapeFormulas: BOOLEAN,
  ...FINISHING_RULES,
  ...READ_RULES,
};

/** Checks the arguments of `csv`. */
export function csvSettings(options: CsvOptions<unknown>, chunkBytes?: number): Omit<CsvSettings, 'file'> {
  checkOptions('csv', options, RULES);
  const { columns, delimiter, decimal, dateFormat, missing, totalsRow } = options;
  return {
    ...textSettings(options, chunkBytes),
    schema: options.schema,
    fileColumn: options.fileColumn,
    columns: columns && readColumns(columns, 'csv'),
    delimiter,
    decimal,
    dateFormat: dateFormat === undefined ? undefined : readDateFormat(dateFormat),
    missing: missing && new Set(missing),
    skipLines: options.skipLines ?? 0,
    totalsRow,
    trim: options.trim ?? true,
    unescapeFormulas: options.unescapeFormulas ?? false,
  };
}
