import { FileError } from '../file-error.js';
import { splitAmount } from './currency.js';
import { type DateStyle, dateOrderShownBy } from './dates.js';
import type { Header, PlacedColumn } from './header-types.js';
import type { MarkHistory, NumberHistory } from './number-history.js';
import { type DecimalMark, type DecimalStyle, decimalMarkShownBy } from './numbers.js';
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

  constructor(isForStyles: boolean) {
    this.size = isForStyles ? SAMPLE_ROWS : 1;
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
  /** Whether the mark is one that neither the options nor the column's own cells have given. */
  readonly isMarkGuessed: boolean;
  readonly marks: MarkHistory;
  readonly currencies: Map<string, string>;
  readonly date: DateStyle;
}

const isNumeric = ({ kind, isList }: PlacedColumn): boolean => (kind === 'number' || kind === 'bigint') && !isList;
const isDate = ({ kind }: PlacedColumn): boolean => kind === 'date';

/** Only columns whose style is open need a sample of more than the first row. */
export function hasOpenStyle({ columns }: Header, { decimal, dateFormat }: CsvSettings): boolean {
  return columns.some((column) => (isNumeric(column) && !decimal) || (isDate(column) && !dateFormat));
}

/** In a ragged row, the cells may stand in the wrong columns. */
function isWellShaped(cells: readonly string[], header: Pick<Header, 'cells' | 'width'>): boolean {
  return cells.length >= header.width && cells.slice(header.cells.length).join('') === '';
}

export function markShownByCell(cell: string): DecimalMark | undefined {
  return decimalMarkShownBy(splitAmount(cell)?.number ?? cell);
}

/** The style that comes of the marks in a sample. */
function decimalStyleOf(marks: readonly DecimalMark[], delimiter: string): DecimalStyle {
  // Where the decimal mark is a comma, spreadsheets separate cells with something else.
  if (marks.length === 0) return delimiter === ',' ? 'likely .' : undefined;
  return marks.length === 1 ? marks[0] : undefined;
}

/**
 * Settles each column's style: by the options, or else by what its cells show, or else by what the other declared
 * columns of its kind show. Where they show both, it stays open, and only a cell that could be either is refused.
 */
export function settleStyles(
  header: Pick<Header, 'columns' | 'dialect' | 'cells' | 'width'>,
  sample: readonly (readonly string[])[],
  { decimal, dateFormat, timeZone }: CsvSettings,
  history: NumberHistory,
): (column: PlacedColumn) => ColumnStyle {
  const { columns, dialect } = header;
  const rows = sample.filter((cells) => isWellShaped(cells, header));
  const shownMarks = gatherEvidence(decimal ? [] : columns.filter(isNumeric), rows, markShownByCell);
  const shownOrders = gatherEvidence(dateFormat ? [] : columns.filter(isDate), rows, dateOrderShownBy);
  const marks = history.marksWith(dialect.delimiter);
  for (const mark of shownMarks.inFile) marks.shown.add(mark);

  return (column) => {
    const ownMarks = shownMarks.inColumn.get(column);
    const ownOrders = shownOrders.inColumn.get(column);
    const orders = [...(ownOrders ?? shownOrders.inFile)];
    return {
      decimal: decimal ?? decimalStyleOf([...(ownMarks ?? shownMarks.inFile)], dialect.delimiter),
      isMarkGuessed: decimal === undefined && ownMarks === undefined,
      marks,
      currencies: history.currencies,
      date: {
        format: dateFormat ?? (orders.length === 1 ? orders[0] : undefined),
        isGiven: dateFormat !== undefined,
        isGuessed: dateFormat === undefined && ownOrders === undefined,
        zone: timeZone,
      },
    };
  };
}

function gatherEvidence<Sign>(
  columns: readonly PlacedColumn[],
  rows: readonly (readonly string[])[],
  shownBy: (cell: string) => Sign | undefined,
): { inFile: ReadonlySet<Sign>; inColumn: ReadonlyMap<PlacedColumn, ReadonlySet<Sign>> } {
  const inFile = new Set<Sign>();
  const inColumn = new Map<PlacedColumn, Set<Sign>>();
  for (const column of columns) {
    if (column.index === undefined) continue;
    for (const cells of rows) {
      const sign = shownBy(cells[column.index]?.trim() ?? '');
      if (sign === undefined) continue;
      inFile.add(sign);
      inColumn.set(column, (inColumn.get(column) ?? new Set<Sign>()).add(sign));
    }
  }
  return { inFile, inColumn };
}
