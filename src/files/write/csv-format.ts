import { showName, showValue } from '../../../planner/show-value.js';
import { isDecimal } from '../../values/decimals.js';
import { readField } from '../../values/fields.js';
import { isDate, isObject } from '../../values/kinds.js';
import { DELIMITERS } from '../csv/delimiter.js';
import { escapeFormula } from '../csv/formulas.js';
import { SEP_LINE } from '../csv/header.js';
import { DECIMAL, DELIMITER } from '../csv/options.js';
import { TOTALS_LABEL } from '../csv/totals.js';
import { BOOLEAN, checkOptions, type OptionRule } from '../options.js';
import { fixForOpaque, opaqueClassOf, type RowFormat, unwritable } from './formats.js';

/**
 * The options of `writeCsv`.
 * @example const forGermanExcel: WriteCsvOptions = { delimiter: ';', decimal: ',', bom: true };
 */
export interface WriteCsvOptions<Name extends string = string> {
  /** The fields to write, in order. The default is those of the first row, and a later row may then have no others. */
  readonly columns?: readonly Name[] | undefined;
  /** One character. The default is a tab for a `.tsv` file, and otherwise a comma. */
  readonly delimiter?: string | undefined;
  /** The decimal mark: a point unless set. */
  readonly decimal?: '.' | ',' | undefined;
  /** `true` starts the file with a byte order mark, without which Excel does not take it for UTF-8. */
  readonly bom?: boolean | undefined;
  /** `false` writes text such as `=1+1` as it is, with no apostrophe to stop a spreadsheet from running it. */
  readonly escapeFormulas?: boolean | undefined;
}

export type FieldName<Row> = Row extends unknown ? keyof Row & string : never;

const RULES: Readonly<Record<keyof WriteCsvOptions, OptionRule>> = {
  columns: [
    (value) =>
      Array.isArray(value) &&
      value.length > 0 &&
      value.every((name) => typeof name === 'string') &&
      new Set(value).size === value.length,
    "an array of different names, such as ['id', 'name']",
  ],
  delimiter: DELIMITER,
  decimal: DECIMAL,
  bom: BOOLEAN,
  escapeFormulas: BOOLEAN,
};

/** Every delimiter that a reader looks for is quoted, so that it cannot be mistaken for the real one. */
const NEEDS_QUOTES = new RegExp(`["\\r\\n${DELIMITERS.join('')}]|^\\s|\\s$`);
const LIKE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** The format for one run of `writeCsv`. It quotes whatever `csv` would otherwise tidy away or question. */
export function csvFormat(step: string, options: WriteCsvOptions, file = ''): RowFormat {
  checkOptions(step, options, RULES);
  const { delimiter = /\.tsv(\.gz)?$/i.test(file) ? '\t' : ',', decimal = '.', escapeFormulas = true } = options;
  const start = options.bom ? '\uFEFF' : '';
  let names = options.columns ? [...options.columns] : [];
  const quoteDelimiter = (text: string): string => (text.includes(delimiter) ? quote(text) : text);

  const textCell = (value: string): string => {
    const text = escapeFormulas ? escapeFormula(value) : value;
    return NEEDS_QUOTES.test(text) || TOTALS_LABEL.test(text) ? quote(text) : quoteDelimiter(text);
  };

  const numberCell = (text: string): string => {
    if (delimiter === ',' && decimal === '.') return text;
    // In such a file 1.234 could be a thousand and more, and 1.2340 cannot.
    const cell = (LIKE_THOUSANDS.test(text) ? `${text}0` : text).replace('.', decimal);
    // A file of one column shows no delimiter, so it is read as if that were a comma.
    return cell.includes(',') && (delimiter === ',' || names.length === 1) ? quote(cell) : quoteDelimiter(cell);
  };

  const cellOf = (value: unknown, name: string, position: number): string => {
    if (typeof value === 'string') return textCell(value);
    if (typeof value === 'number') return numberCell(Object.is(value, -0) ? '-0' : String(value));
    if (value === undefined || value === null) return '';
    if (typeof value === 'boolean' || typeof value === 'bigint') return quoteDelimiter(String(value));
    if (isDate(value) && !Number.isNaN(value.getTime())) return quoteDelimiter(value.toISOString());
    if (isDecimal(value)) return numberCell(String(value));
    if (Array.isArray(value) && Array.from(value).every(isListItem)) return textCell(JSON.stringify(value));
    const problem = `has ${showValue(value)} in ${showName(name)}, which no cell can hold. Convert it or omit it first.`;
    throw unwritable(step, position, problem);
  };

  const lineOf = (cells: string[]): string => {
    // An empty row would be skipped.
    return `${cells.every((cell) => cell === '') ? '""' : ''}${cells.join(delimiter)}\n`;
  };

  let known: ReadonlySet<string> | undefined;
  let header = lineOf(names.map(textCell));

  const settleNames = (row: object, position: number): void => {
    if (known === undefined) {
      names = Object.keys(row);
      known = new Set(names);
      header = lineOf(names.map(textCell));
      if (names.length === 0) throw unwritable(step, position, 'has no fields of its own. Pass columns.');
    }
    for (const name of Object.keys(row)) {
      if (known.has(name)) continue;
      const problem = `has the field ${showName(name)}, which the first row lacks. Pass columns to name them all.`;
      throw unwritable(step, position, problem);
    }
  };

  return {
    whenEmpty: options.columns ? start + header : '',
    row(row, position) {
      checkHasFields(step, row, position);
      if (options.columns === undefined) settleNames(row, position);
      const cells = names.map((name) => cellOf(readField(row, name), name, position));
      if (position === 1 && SEP_LINE.test(header)) {
        throw unwritable(
          step,
          position,
          `has the field ${showValue(names[0])}, which would be read as a sep= line. Rename it.`,
        );
      }
      let line = lineOf(cells);
      // A copy of the header would be taken for the start of a second file.
      if (line === header && cells.length > 1)
        line = lineOf(cells.map((cell) => (cell[0] === '"' ? cell : quote(cell))));
      return position === 1 ? start + header + line : line;
    },
  };
}

function isListItem(item: unknown): boolean {
  return typeof item === 'string' || Number.isFinite(item);
}

function checkHasFields(step: string, row: unknown, position: number): asserts row is object {
  const isRecord = isObject(row) && !Array.isArray(row);
  const opaque = isRecord && row.constructor !== Object ? opaqueClassOf(row) : undefined;
  if (isRecord && opaque === undefined) return;
  const fix = opaque === undefined ? 'Use map(value => ({ value })) first.' : fixForOpaque(opaque);
  throw unwritable(step, position, `is ${showValue(row)}, which has no named fields. ${fix}`);
}
