import { FileError } from '../file-error.js';
import { type DateStyle, dateOrderShownBy } from './dates.js';
import type { Header, PlacedColumn } from './header.js';
import { type DecimalStyle, decimalMarkShownBy } from './numbers.js';
import type { CsvSettings } from './options.js';
import type { Records } from './records.js';

const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 4_000_000;

/** The first rows of a file. Which rows they are depends on the file alone, never on its chunks or on the query. */
export class Sample {
  readonly rows: (readonly string[])[] = [];
  private seen = 0;
  private characters = 0;
  private readonly size: number;

  /** Only columns whose style is open need more than the first row. */
  constructor({ columns }: Header, { decimal, dateFormat }: CsvSettings) {
    const isOpen = (column: PlacedColumn) => (isNumeric(column) && !decimal) || (isDate(column) && !dateFormat);
    this.size = columns.some(isOpen) ? SAMPLE_ROWS : 1;
  }

  /** Takes what it needs of the next records, and tells whether it has enough. */
  add(records: Records | FileError): boolean {
    if (records instanceof FileError) return this.count(0);
    return records.rows.some((cells) => {
      this.rows.push(cells);
      return this.count(cells.reduce((sum, cell) => sum + cell.length, cells.length));
    });
  }

  private count(characters: number): boolean {
    this.characters += characters;
    return ++this.seen >= this.size || this.characters >= SAMPLE_CHARACTERS;
  }
}

/** How a column's numbers or dates are written. */
export interface ColumnStyle {
  readonly decimal: DecimalStyle;
  readonly date: DateStyle;
}

const isNumeric = ({ kind, isList }: PlacedColumn): boolean => (kind === 'number' || kind === 'bigint') && !isList;
const isDate = ({ kind }: PlacedColumn): boolean => kind === 'date';

/**
 * Settles each column's style: by the options, or else by what its cells show, or else by what the other declared
 * columns of its kind show. Where they show both, it stays open, and only a cell that could be either is refused.
 */
export function settleStyles(
  { columns, dialect, width, cells: headerCells }: Header,
  sample: readonly (readonly string[])[],
  { decimal, dateFormat }: CsvSettings,
): (column: PlacedColumn) => ColumnStyle {
  // In a ragged row, the cells may stand in the wrong columns.
  const rows = sample.filter((cells) => cells.length >= width && cells.slice(headerCells.length).join('') === '');
  const marksIn = gatherEvidence(decimal ? [] : columns.filter(isNumeric), rows, decimalMarkShownBy);
  const ordersIn = gatherEvidence(dateFormat ? [] : columns.filter(isDate), rows, dateOrderShownBy);

  return (column) => {
    const marks = marksIn(column);
    const orders = ordersIn(column);
    // Where the decimal mark is a comma, spreadsheets separate cells with something else.
    const assumed = marks.length === 0 && dialect.delimiter === ',' ? 'likely .' : undefined;
    return {
      decimal: decimal ?? (marks.length === 1 ? marks[0] : assumed),
      date: { format: dateFormat ?? (orders.length === 1 ? orders[0] : undefined), isGiven: dateFormat !== undefined },
    };
  };
}

function gatherEvidence<Sign>(
  columns: readonly PlacedColumn[],
  rows: readonly (readonly string[])[],
  shownBy: (cell: string) => Sign | undefined,
): (column: PlacedColumn) => Sign[] {
  const inFile = new Set<Sign>();
  const inColumn = new Map<PlacedColumn, Set<Sign>>();
  for (const column of columns) {
    for (const cells of rows) {
      const sign = shownBy(cells[column.index]?.trim() ?? '');
      if (sign === undefined) continue;
      inFile.add(sign);
      inColumn.set(column, (inColumn.get(column) ?? new Set<Sign>()).add(sign));
    }
  }
  return (column) => [...(inColumn.get(column) ?? inFile)];
}
