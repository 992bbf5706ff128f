import { checkedChoice, jsonValue, Misfit, parsedJson } from '../../values/column-checks.js';
import { type DeclaredColumn, showColumnType } from '../../values/columns.js';
import { detach } from '../text/detach.js';
import { BadCell } from './bad-cell.js';
import { readDate, readPlainDate } from './dates.js';
import { unescapeFormula } from './formulas.js';
import { checkedNumbers } from './number-cells.js';
import { type DecimalStyle, markOf, readBigInt, readDigits, readNumber, readPlainNumber } from './numbers.js';
import type { CsvSettings } from './options.js';
import type { ColumnStyle } from './styles.js';

/** Gives a cell's value, or a `BadCell`. */
export type Converter = (cell: string) => unknown;

/** These mean a missing value only outside text columns: NA is also Namibia. */
export const USUAL_MISSING = /^(?:na|n\/a|#n\/a|null|none|\\n)$/i;

/** As in 1.234. */
const THOUSANDS_MARK_FROM_END = 4;

const FULL_WIDTH = /[\uFF01-\uFF5E]/;

const TRUE_WORDS = 'true t yes y on 1 wahr vrai verdadero vero verdadeiro waar ja oui sí si'.split(' ');
const FALSE_WORDS = 'false f no n off 0 falsch faux falso onwaar nein nee non'.split(' ');
const BOOLEANS = new Map([
  ...TRUE_WORDS.map((word) => [word, true] as const),
  ...FALSE_WORDS.map((word) => [word, false] as const),
]);
const NOT_A_BOOLEAN = new BadCell('is not true or false, yes or no, or 1 or 0.');

export const readBoolean = (text: string): boolean | undefined => BOOLEANS.get(text.toLowerCase());

/** The converter for a column. */
export function converterFor(column: DeclaredColumn, style: ColumnStyle, settings: CsvSettings): Converter {
  const { isList, json, choices } = column;
  if (isList || json) return jsonConverter(column, settings);
  const convert = valueConverter(column, style, settings);
  if (choices === undefined) return convert;
  return (cell) => {
    const value = convert(cell);
    return value === undefined || value instanceof BadCell ? value : orRefusal(checkedChoice(value, choices));
  };
}

function jsonConverter(column: DeclaredColumn, { missing }: CsvSettings): Converter {
  const absent = absentIn(column);
  const example = column.kind === 'string' ? '["a","b"]' : '[1,2]';
  const notAList = new BadCell(
    `is not a list such as ${example}. Declare the column as 'string', and split it in a step.`,
  );
  return (cell) => {
    if (cell === '' || missing?.has(cell)) return absent;
    if (column.json) return orRefusal(jsonValue(cell, column));
    const list = parsedJson(cell);
    if (list === null) return absent;
    return Array.isArray(list) && list.every((item) => typeof item === column.kind) ? list : notAList;
  };
}

function orRefusal(value: unknown): unknown {
  return value instanceof Misfit ? new BadCell(`${value.problem}. Mend the cell, or the column's type.`) : value;
}

/** What an empty cell gives. */
function absentIn(column: DeclaredColumn): BadCell | undefined {
  if (column.optional) return undefined;
  const type = showColumnType({ ...column, optional: true });
  return new BadCell(`is a missing value, and the column is not optional. Declare it as ${type} to allow that.`);
}

function valueConverter(column: DeclaredColumn, style: ColumnStyle, settings: CsvSettings): Converter {
  const { kind, optional, decimal: Decimal } = column;
  const { missing, unescapeFormulas } = settings;

  if (kind === 'string') {
    const readText = (cell: string): string => detach(unescapeFormulas ? unescapeFormula(cell) : cell);
    return optional ? (cell) => (cell === '' || missing?.has(cell) ? undefined : readText(cell)) : readText;
  }

  const absent = absentIn(column);
  const readNumberOrDecimal = (text: string, mark: DecimalStyle): unknown => {
    if (Decimal === undefined) return readNumber(text, mark);
    const digits = readDigits(text, mark);
    return digits instanceof BadCell ? digits : new Decimal(digits);
  };
  const read = {
    number: checkedNumbers(column.name, style, readNumberOrDecimal),
    bigint: checkedNumbers(column.name, style, readBigInt),
    boolean: (text: string) => readBoolean(text) ?? NOT_A_BOOLEAN,
    date: (text: string) => readDate(text, style.date),
  }[kind];

  const convert: Converter = (cell) => {
    const text = halfWidth(cell.trim());
    if (text === '' || missing?.has(cell.trim())) return absent;
    const value = read(text);
    return value instanceof BadCell && missing === undefined && USUAL_MISSING.test(text) ? absent : value;
  };
  if (kind === 'date') {
    if (style.date.zone !== undefined) return rememberingLastDate(convert);
    return rememberingLastDate((cell) => (missing?.has(cell) ? absent : (readPlainDate(cell) ?? convert(cell))));
  }
  if (kind !== 'number' || Decimal !== undefined) return convert;
  return withPlainNumbers(convert, style, missing);
}

/** Reads plain digits quickly, unless the run's history of decimal marks must hear of them. */
function withPlainNumbers(convert: Converter, style: ColumnStyle, missing: CsvSettings['missing']): Converter {
  const { marks, isMarkGuessed } = style;
  const mark = markOf(style.decimal);
  const isAgainstGuess = marks.guessed !== undefined && marks.guessed.mark !== mark;
  const markCode = mark === undefined || isAgainstGuess ? -1 : mark.charCodeAt(0);
  const isNewGuess = (cell: string): boolean =>
    cell.length > THOUSANDS_MARK_FROM_END &&
    cell.charCodeAt(cell.length - THOUSANDS_MARK_FROM_END) === markCode &&
    !marks.reliesOn(mark ?? '.');
  return (cell) => {
    const value = readPlainNumber(cell, markCode);
    return Number.isNaN(value) || missing?.has(cell) || (isMarkGuessed && isNewGuess(cell)) ? convert(cell) : value;
  };
}

/** East Asian keyboards type １２.５ for 12.5. Normalising all of the text would also turn 2² into 22. */
export function halfWidth(text: string): string {
  return FULL_WIDTH.test(text)
    ? Array.from(text, (char) => char.replace(FULL_WIDTH, char.normalize('NFKC'))).join('')
    : text;
}

/** Rows mostly come in order of time, so a date is often the same as the one above it. */
function rememberingLastDate(convert: Converter): Converter {
  let lastCell: string | undefined;
  let lastTime = 0;
  return (cell) => {
    if (cell === lastCell) return new Date(lastTime);
    const value = convert(cell);
    if (value instanceof Date) {
      lastCell = cell;
      lastTime = value.getTime();
    }
    return value;
  };
}
