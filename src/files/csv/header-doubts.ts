// Options that say where the header is, on a file that has it elsewhere: a row would be lost, or a header read as one.
import { showValue } from '../../../planner/show-value.js';
import type { DeclaredColumn } from '../../values/columns.js';
import { FileError } from '../file-error.js';
import { isDay, isFigure, isFilled, isValue, isWording } from './cell-kinds.js';
import { readBoolean, USUAL_MISSING } from './converters.js';
import type { Header } from './header-types.js';
import { matchColumns } from './names.js';
import type { CsvSettings } from './options.js';
import { RecordParser } from './records.js';
import { mentionsTotals } from './totals-labels.js';

type Cells = readonly string[];

/** Tables often have a column for each. */
const YEAR = /^(?:19|20)\d\d$/;

const isTyped = ({ kind, isList }: DeclaredColumn): boolean => kind !== 'string' && !isList;

function fitsKind(cell: string, { kind }: DeclaredColumn): boolean {
  if (kind === 'boolean') return readBoolean(cell) !== undefined;
  return isFigure(cell) || (kind === 'date' && isDay(cell));
}

/** The cells of a row that stand in typed columns, given the name of each cell. */
function typedCells(
  cells: Cells,
  names: Cells,
  columns: readonly DeclaredColumn[] = [],
): { cell: string; column: DeclaredColumn }[] {
  const matches = matchColumns(names, columns);
  return columns.flatMap((column, position) => {
    const cell = cells[matches[position]?.[0] ?? -1];
    return isTyped(column) && cell ? [{ cell, column }] : [];
  });
}

/** Whether the row that `header: [...]` would replace is one of data. */
export function looksLikeData(cells: Cells, names: Cells, { columns, missing }: CsvSettings): boolean {
  const typed = typedCells(cells, names, columns);
  if (typed.length === 0) return cells.some(isValue);
  const isData = ({ cell, column }: (typeof typed)[number]): boolean =>
    (missing?.has(cell) ?? USUAL_MISSING.test(cell)) || (column.kind !== 'boolean' && fitsKind(cell, column));
  return typed.some(isData) || typed.every(({ cell, column }) => cell.length > 1 && fitsKind(cell, column));
}

/** With `header: false`, refuses a first row that has names where the columns have values, even if none is read. */
export function checkFirstRow(cells: Cells, header: Header, { file, columns, missing }: CsvSettings): void {
  const typed = typedCells(cells, header.names, columns);
  const isName = ({ cell, column }: (typeof typed)[number]): boolean =>
    isWording(cell) && !missing?.has(cell) && !fitsKind(cell, column);
  if (typed.length === 0 || !typed.every(isName)) return;
  throw new FileError(
    'FILE_HEADER',
    { file, line: header.line, value: cells },
    `the first row, ${showValue(cells.join(header.dialect.delimiter))}, looks like a header. If it is, pass ` +
      'header: [...] with the names of the columns, in place of header: false. If not, mend it or pass onError.',
  );
}

/** Refuses `skipLines` if the last line that it drops belongs to the table. */
export function checkLineAbove(text: string, header: Header, settings: CsvSettings): void {
  const { skipLines, columns } = settings;
  const [found] = new RecordParser(settings, header.dialect, skipLines, undefined).push({ text, damaged: false });
  if (found === undefined || found instanceof FileError) return;
  const [cells] = found.rows;
  if (cells?.length !== header.cells.length) return;
  const place = found.placeOf(0);
  const refuse = (what: string, advice: string) =>
    new FileError(
      'FILE_AMBIGUOUS',
      { ...place, value: place.raw },
      `${showValue(place.raw)} looks like ${what}, and skipLines: ${skipLines} would drop it. Lower skipLines or ` +
        `leave it out. ${advice}`,
    );

  if (settings.header === false && isRowOfData(cells, header, columns)) {
    throw refuse('a row of data', 'If it is the header, leave out header: false too, and use its names in columns.');
  }
  if (settings.header === true && columns === undefined && isRowOfNames(cells) && header.cells.some(isMeasure)) {
    throw refuse('the header', 'If the header is the line below it, give csv() its columns.');
  }
}

const isMeasure = (cell: string): boolean => isFigure(cell) && !YEAR.test(cell);

function isRowOfNames(cells: Cells): boolean {
  return cells.length > 1 && cells.every(isWording) && new Set(cells).size === cells.length;
}

function isRowOfData(cells: Cells, { names }: Header, columns: readonly DeclaredColumn[] | undefined): boolean {
  // pandas numbers the columns that have no names.
  const isNumbering = cells.length > 2 && cells.every((cell, index) => cell === String(index));
  if (isNumbering || !isFilled(cells[0] ?? '') || cells.some(mentionsTotals)) return false;
  const typed = typedCells(cells, names, columns).filter(({ cell }) => !USUAL_MISSING.test(cell));
  const hasValue = typed.some(({ cell }) => isValue(cell) && !YEAR.test(cell));
  return hasValue && typed.every(({ cell, column }) => fitsKind(cell, column));
}
