import { showName, showValue } from '../../../planner/show-value.js';
import { isDecimal } from '../../values/decimals.js';
import { readField } from '../../values/fields.js';
import { isDate, isObject } from '../../values/kinds.js';
import { DELIMITERS, isNamedTsv } from '../csv/delimiter.js';
import { escapeFormula } from '../csv/formulas.js';
import { SEP_LINE } from '../csv/header.js';
import { DECIMAL_MARK_RULE, DELIMITER, isListOfNames, TIME_ZONE } from '../csv/options.js';
import { mayBeSeveralRows } from '../csv/quotes.js';
import { mentionsTotals, TOTALS_LABEL } from '../csv/totals-labels.js';
import { BOOLEAN, type OptionRule } from '../options.js';
import { DATE_FORMAT, dateWriter } from './date-format.js';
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
  /** How dates are written, as in `'DD.MM.YYYY HH:mm'`, or `'excel'` for a count of days. The default is ISO 8601. */
  readonly dateFormat?: string | undefined;
  /** The zone in which dates are written, such as `'Europe/Berlin'`. The default is UTC. */
  readonly timeZone?: string | undefined;
  /** `true` starts the file with a byte order mark, without which Excel does not take it for UTF-8. */
  readonly bom?: boolean | undefined;
  /** `false` writes text such as `=1+1` as it is, with no apostrophe to stop a spreadsheet from running it. */
  readonly escapeFormulas?: boolean | undefined;
  /** `true` adds the rows to the file, if there is one, in the order of its header. It must not end in totals. */
  readonly append?: boolean | undefined;
}

export type FieldName<Row> = Row extends unknown ? keyof Row & string : never;

export const CSV_STREAM_RULES: Readonly<Record<Exclude<keyof WriteCsvOptions, 'append'>, OptionRule>> = {
  columns: [isListOfNames, "an array of different names, such as ['id', 'name']"],
  delimiter: DELIMITER,
  decimal: DECIMAL_MARK_RULE,
  dateFormat: DATE_FORMAT,
  timeZone: TIME_ZONE,
  bom: BOOLEAN,
  escapeFormulas: BOOLEAN,
};

/** Every delimiter that a reader looks for is quoted, so that it cannot be mistaken for the real one. */
const NEEDS_QUOTES = new RegExp(`["\\r\\n${DELIMITERS.join('')}]|^\\s|\\s$`);
const LIKE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

const quote = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** A file that rows are added to. */
export interface ExistingCsv {
  readonly names: readonly string[];
  readonly delimiter: string;
  readonly decimal: '.' | ',';
  /** Whether some of its cells show a decimal comma, beside which `1.234` would be read as a thousand and more. */
  readonly hasDecimalCommas: boolean;
  readonly lineEnd: string;
  /** Whether its last line has no line end. */
  readonly unterminated: boolean;
}

/** The format for one run, given checked options. It quotes whatever `csv` would otherwise tidy away or question. */
export function csvFormat(step: string, options: WriteCsvOptions, file = '', existing?: ExistingCsv): RowFormat {
  const {
    delimiter = existing?.delimiter ?? (isNamedTsv(file) ? '\t' : ','),
    decimal = existing?.decimal ?? '.',
    escapeFormulas = true,
  } = options;
  const lineEnd = existing?.lineEnd ?? '\n';
  const dateText = dateWriter(options.dateFormat, options.timeZone, decimal);
  let names = [...(existing?.names ?? options.columns ?? [])];
  const quoteDelimiter = (text: string): string => (text.includes(delimiter) ? quote(text) : text);

  const textCell = (value: string, mayBeLabel = true): string => {
    const text = escapeFormulas ? escapeFormula(value) : value;
    return NEEDS_QUOTES.test(text) || (mayBeLabel ? mentionsTotals(text) : TOTALS_LABEL.test(text))
      ? quote(text)
      : quoteDelimiter(text);
  };

  const numberCell = (text: string): string => {
    if (delimiter === ',' && decimal === '.' && !existing?.hasDecimalCommas) return text;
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
    if (isDate(value) && !Number.isNaN(value.getTime())) {
      const text = dateText(value);
      if (text !== undefined) return NEEDS_QUOTES.test(text) ? quote(text) : quoteDelimiter(text);
      const problem = `has ${showValue(value)} in ${showName(name)}, whose year dateFormat cannot hold. Change or leave out dateFormat.`;
      throw unwritable(step, position, problem);
    }
    if (isDecimal(value)) return numberCell(String(value));
    if (Array.isArray(value) && Array.from(value).every(isListItem)) return textCell(JSON.stringify(value));
    const problem = `has ${showValue(value)} in ${showName(name)}, which no cell can hold. Convert it or omit it first.`;
    throw unwritable(step, position, problem);
  };

  const lineOf = (cells: string[]): string => {
    // An empty row would be skipped.
    return `${cells.every((cell) => cell === '') ? '""' : ''}${cells.join(delimiter)}${lineEnd}`;
  };

  // A header is never taken for totals. A bare `total` is quoted only so that files stay the same across versions.
  const headerLine = (): string => lineOf(names.map((name) => textCell(name, false)));
  let known: ReadonlySet<string> | undefined = existing && new Set(names);
  let header = headerLine();

  const settleNames = (row: object, position: number): void => {
    if (known === undefined) {
      names = Object.keys(row);
      known = new Set(names);
      header = headerLine();
      if (names.length === 0) throw unwritable(step, position, 'has no fields of its own. Pass columns.');
    }
    for (const name of Object.keys(row)) {
      if (known.has(name)) continue;
      const lack = existing
        ? "the file's header lacks. Omit it, or write a new file"
        : 'the first row lacks. Pass columns to name them all';
      const problem = `has the field ${showName(name)}, which ${lack}.`;
      throw unwritable(step, position, problem);
    }
  };

  const looksLikeSeveralRows = (line: string): boolean =>
    line.includes('"') && mayBeSeveralRows(line.slice(0, -lineEnd.length), delimiter, names.length);

  const opening = (): string => {
    if (existing !== undefined) return existing.unterminated ? lineEnd : '';
    return (options.bom ? '\uFEFF' : '') + header;
  };

  return {
    whenEmpty: options.columns && !existing ? opening() : '',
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
      if ((line === header && cells.length > 1) || looksLikeSeveralRows(line))
        line = lineOf(cells.map((cell) => (cell[0] === '"' ? cell : quote(cell))));
      return position === 1 ? opening() + line : line;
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
