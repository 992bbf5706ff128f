// On a file that has no footer, `skipFooter` would drop rows of data.
import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import type { TextBlock } from '../text/blocks.js';
import { isFigure, isFilled, isLongFigure, isValue, isWording, startsAsNote } from './cell-kinds.js';
import { ColumnSums } from './column-sums.js';
import type { Header } from './header-types.js';
import type { CsvSettings } from './options.js';
import { linesSpanned, type Records, readRecords } from './records.js';
import { mentionsTotals, SUMMARY_LABEL } from './totals-labels.js';

type Cells = readonly string[];

/** How many rows show what the data looks like. */
const SAMPLE_ROWS = 100;

/** Passes on the rows above a footer, and then throws if the first row of that is one more like them. */
export async function* checkingFooter(
  found: AsyncIterable<Records | FileError>,
  footer: readonly TextBlock[],
  header: Header,
  settings: CsvSettings,
): AsyncGenerator<Records | FileError> {
  const data = new DataRows(header);
  for await (const item of found) {
    if (!(item instanceof FileError)) data.add(item);
    yield item;
  }

  const first = await firstRowOf(footer, header, settings);
  if (first === undefined) return;
  const place = first.placeOf(0);
  if (!data.isContinuedBy(first.rows[0] as Cells, place.line)) return;
  throw new FileError(
    'FILE_AMBIGUOUS',
    { ...place, value: place.raw },
    `${showValue(place.raw)} looks like a row of data, and skipFooter: ${settings.skipFooter} would drop it. ` +
      'Lower skipFooter or leave it out. If the row is not wanted, filter it out.',
  );
}

async function firstRowOf(
  footer: readonly TextBlock[],
  header: Header,
  settings: CsvSettings,
): Promise<Records | undefined> {
  const firstRowLine = footer[0]?.firstLine ?? 1;
  for await (const item of readRecords(footer, settings, { ...header, firstRowLine })) {
    if (item instanceof FileError) return undefined;
    if (item.rows.length > 0) return item;
  }
  return undefined;
}

/** What is known of the rows above the footer. */
class DataRows {
  private readonly sample: Cells[] = [];
  private readonly sums: ColumnSums;
  private last: Cells = [];
  private lastLine: number;
  /** How far the last row is below the one before. Some files have an empty line after every row. */
  private spacing = 1;

  constructor(private readonly header: Header) {
    this.sums = new ColumnSums(header, true);
    this.lastLine = header.firstRowLine - 1;
  }

  add({ rows, lines }: Records): void {
    this.sample.push(...rows.slice(0, SAMPLE_ROWS - this.sample.length));
    this.sums.add(rows);
    this.last = rows.at(-1) ?? this.last;
    for (const line of lines.slice(-2)) {
      this.spacing = line - this.lastLine;
      this.lastLine = line;
    }
  }

  isContinuedBy(cells: Cells, line: number): boolean {
    const { width } = this.header;
    const isSetApart = line - this.lastLine > Math.max(this.spacing, linesSpanned(this.last));
    const isRagged = cells.length < width || cells.slice(this.header.cells.length).some(isFilled);
    if (isSetApart || isRagged || this.isLabelled(cells) || this.isSums(cells)) return false;
    // A lone text is a note. In a file of one column of text, nothing tells it from data.
    if (cells.filter(isFilled).length === 1 && !cells.some(isValue)) return false;
    if (cells[0] === '' && this.sample.every(([first]) => first !== '')) return false;
    return !cells.some((cell, index) => isWording(cell) && this.holdsValues(index));
  }

  private isLabelled(cells: Cells): boolean {
    if (startsAsNote(cells) && !this.sample.some(startsAsNote)) return true;
    const label = cells.find(isFilled) ?? '';
    return SUMMARY_LABEL.test(label) || cells.some(mentionsTotals) || mentionsTotals(this.last.find(isFilled) ?? '');
  }

  private isSums(cells: Cells): boolean {
    if (this.sums.rowCount < 2) return false;
    const share = this.sums.shareOfSums(cells, 0, false);
    if (!isFigure(cells[0] ?? '')) return share >= 0.5;
    // The ids 1, 2 and 3 add up by chance, so a row with no place for a label takes more.
    return share > 0.5 && (cells.length > 1 || cells.some(isLongFigure));
  }

  private holdsValues(index: number): boolean {
    const kind = this.header.columns.find((column) => column.index === index)?.kind;
    if (kind === 'number' || kind === 'bigint' || kind === 'date') return true;
    const cells = this.sample.map((row) => row[index] ?? '');
    return cells.some(isValue) && !cells.some(isWording);
  }
}
