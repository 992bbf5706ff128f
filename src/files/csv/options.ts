import type { StandardSchemaV1 } from '@standard-schema/spec';
import { showName } from '../../../planner/show-value.js';
import { QuernError } from '../../errors.js';
import { type Columns, type DeclaredColumn, readColumns } from '../../values/columns.js';
import { type Zone, zoneNamed } from '../../values/zones.js';
import { FINISHING_RULES, type RowFinishing } from '../finish-row.js';
import {
  ABSENT_COLUMNS,
  BOOLEAN,
  checkOptions,
  type OptionRule,
  READ_RULES,
  type ReadOptions,
  textSettings,
} from '../options.js';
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
  /** `false` for a file with no header: its cells are the `columns`, in order. Names replace those of its header. */
  readonly header?: boolean | readonly string[] | undefined;
  /** `'missing'` lets a file lack an optional column, whose values are then `undefined`. */
  readonly absentColumns?: 'missing' | 'error' | undefined;
  /** `false` reads quotes as ordinary text. `true` says that they are not, where the file leaves that in doubt. */
  readonly quote?: boolean | undefined;
  /** One character. A comma, semicolon, tab or `|` is found without it. */
  readonly delimiter?: string | undefined;
  /** The decimal mark. The other one then separates thousands. */
  readonly decimal?: '.' | ',' | undefined;
  /** The order of a date's parts, as in `'DD/MM/YYYY'`, `'M/D/YY'` or `'YMD'`, or `'excel'` for a count of days. */
  readonly dateFormat?: string | undefined;
  /** The zone of dates and times that name none, such as `'Europe/Berlin'` or `'+05:30'`. The default is UTC. */
  readonly timeZone?: string | undefined;
  /** The cells that mean a missing value, beside an empty one. They replace `NA` and the like, and apply to `'string?'` too. */
  readonly missing?: readonly string[] | undefined;
  /** The number of lines to pass over before looking for the header. */
  readonly skipLines?: number | undefined;
  /** The number of lines below the data. Empty lines at the very end do not count. */
  readonly skipFooter?: number | undefined;
  /** What to do with a last row of totals. */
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
export interface CsvSettings extends FileSettings, RowFinishing {
  readonly columns: readonly DeclaredColumn[] | undefined;
  readonly header: boolean | readonly string[];
  readonly absentColumns: 'missing' | 'error';
  readonly quote: boolean | undefined;
  readonly timeZone: Zone | undefined;
  readonly skipFooter: number;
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
export const DECIMAL_MARK_RULE: OptionRule = [(value) => value === '.' || value === ',', "'.' or ','"];

export const TIME_ZONE: OptionRule = [
  (value) => typeof value === 'string' && zoneNamed(value) !== undefined,
  "the name of a zone, such as 'Europe/Berlin', or an offset, such as '+05:30'",
];

const LINE_COUNT: OptionRule = [(value) => Number.isInteger(value) && Number(value) >= 0, 'a count of lines'];

export function isListOfNames(value: unknown): boolean {
  if (!Array.isArray(value) || value.length === 0) return false;
  return Array.from(value).every((name) => typeof name === 'string') && new Set(value).size === value.length;
}

const RULES: Readonly<Record<keyof CsvOptions, OptionRule>> = {
  // `readColumns` checks them.
  columns: [() => true, 'names with their types'],
  header: [(value) => typeof value === 'boolean' || isListOfNames(value), 'false, or an array of different names'],
  absentColumns: ABSENT_COLUMNS,
  quote: BOOLEAN,
  delimiter: DELIMITER,
  decimal: DECIMAL_MARK_RULE,
  dateFormat: [
    (value) => typeof value === 'string' && readDateFormat(value) !== undefined,
    "a format such as 'DD/MM/YYYY', 'MM/DD/YYYY' or 'YY-MM-DD', or 'excel'",
  ],
  missing: [(value) => Array.isArray(value) && value.every((item) => typeof item === 'string'), 'an array of strings'],
  timeZone: TIME_ZONE,
  skipLines: LINE_COUNT,
  skipFooter: LINE_COUNT,
  totalsRow: [(value) => value === 'skip' || value === 'keep', "'skip' or 'keep'"],
  trim: BOOLEAN,
  unescapeFormulas: BOOLEAN,
  ...FINISHING_RULES,
  ...READ_RULES,
};

/** Checks the options of `csv` or `inferColumns`. */
export function csvSettings(
  step: string,
  options: CsvOptions<unknown>,
  chunkBytes?: number,
): Omit<CsvSettings, 'file'> {
  checkOptions(step, options, RULES);
  const { header = true, delimiter, decimal, dateFormat, missing, totalsRow, timeZone } = options;
  const columns = options.columns === undefined ? undefined : readColumns(options.columns, step);
  if (header === false && step === 'csv') checkOrder(columns);
  return {
    ...textSettings(options, chunkBytes),
    schema: options.schema,
    fileColumn: options.fileColumn,
    columns,
    header: typeof header === 'boolean' ? header : [...header],
    absentColumns: options.absentColumns ?? 'error',
    quote: options.quote,
    timeZone: timeZone === undefined ? undefined : zoneNamed(timeZone),
    skipFooter: options.skipFooter ?? 0,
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

/** Without a header, the order of the columns is all that places them. */
function checkOrder(columns: readonly DeclaredColumn[] | undefined): void {
  const refuse = (problem: string) => new QuernError('BAD_ARGUMENT', `csv: with header: false, ${problem}`);
  if (columns === undefined) {
    throw refuse("columns must name the cells in order, as in { columns: { id: 'number', name: 'string' } }.");
  }
  const numbered = columns.filter(({ name }) => /^(0|[1-9]\d{0,8})$/.test(name));
  if (numbered[0] !== undefined && numbered.length < columns.length) {
    const name = showName(numbered[0].name);
    throw refuse(`the order of columns counts, but JavaScript moves a name such as ${name} to the front. Rename it.`);
  }
}
