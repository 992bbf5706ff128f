// A row of totals that is read as data doubles every sum, and a row of data that is taken for totals is lost.
import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import { ColumnSums, isFigure } from './column-sums.js';
import type { Header } from './header.js';
import type { CsvSettings } from './options.js';
import { linesSpanned, type Records, sliceRecords } from './records.js';
import { endsInTotals, mentionsTotals, TOTALS_LABEL } from './totals-labels.js';

/** Totals are looked for among this many last rows, since notes may follow them. */
const TAIL_ROWS = 10;

/** One row, or the error of one. */
type Single = Records | FileError;

const cellsOf = (single: Single): readonly string[] => (single instanceof FileError ? [] : (single.rows[0] ?? []));
const isFilled = (cell: string): boolean => cell !== '';

/** Leaves out or refuses totals at the end of a file. A row that may be such is held back until enough others follow. */
export async function* withoutTotals(
  found: AsyncIterable<Records | FileError>,
  header: Header,
  settings: CsvSettings,
): AsyncGenerator<Records | FileError> {
  const judge = new TotalsJudge(header, settings);
  const held: Single[] = [];
  function* releaseAllBut(count: number): Generator<Single> {
    for (let first = held[0]; first && (held.length > count || !judge.mayBeTotals(cellsOf(first))); first = held[0]) {
      held.shift();
      yield judge.asData(first);
    }
  }

  try {
    for await (const item of found) {
      if (item instanceof FileError) {
        held.push(item);
      } else {
        const { rows } = item;
        if (rows.length >= TAIL_ROWS) yield* releaseAllBut(0);
        let from = Math.max(rows.length - TAIL_ROWS, 0);
        while (held.length === 0 && from < rows.length && !judge.mayBeTotals(rows[from] as string[])) from++;
        if (from > 0) yield judge.asData(sliceRecords(item, 0, from));
        for (let at = from; at < rows.length; at++) held.push(sliceRecords(item, at, at + 1));
      }
      yield* releaseAllBut(TAIL_ROWS);
    }
  } catch (error) {
    yield* held;
    throw error;
  }

  for (const [index, single] of held.entries()) {
    const verdict = single instanceof FileError ? 'data' : judge.verdictOn(single, held.slice(index + 1));
    if (verdict === 'skip') return;
    if (verdict !== 'data') return yield verdict;
    yield judge.asData(single);
  }
}

class TotalsJudge {
  private readonly expectsTotals: boolean;
  private readonly sums: ColumnSums;
  private firstRow: Records | undefined;
  /** The line of the first row of data that may hold subtotals. */
  private subtotalsLine: number | undefined;

  constructor(
    private readonly header: Header,
    private readonly settings: CsvSettings,
  ) {
    this.expectsTotals = settings.totalsRow === 'skip';
    this.sums = new ColumnSums(header.width, this.expectsTotals);
  }

  mayBeTotals(cells: readonly string[]): boolean {
    return this.expectsTotals || cells.some(mentionsTotals);
  }

  /** Takes note of rows that are passed on. */
  asData(item: Records | FileError): Records | FileError {
    if (item instanceof FileError) return item;
    this.firstRow ??= item;
    this.sums.add(item.rows);
    if (this.expectsTotals && this.subtotalsLine === undefined) {
      this.subtotalsLine = item.lines[item.rows.findIndex((cells) => mentionsTotals(cells.find(isFilled) ?? ''))];
    }
    return item;
  }

  verdictOn(row: Records, below: readonly Single[]): 'data' | 'skip' | FileError {
    const { expectsTotals, sums } = this;
    const cells = cellsOf(row);
    const labelAt = cells.findIndex(mentionsTotals);
    const label = cells[labelAt];
    const place = row.placeOf(0);
    if (!expectsTotals && (label === undefined || this.isMarkedAsData(label, place.raw))) return 'data';

    const endsTable = below.every((single) => this.isNote(cellsOf(single)));
    const [first = '', ...others] = cells.filter(isFilled);
    const isPlain = TOTALS_LABEL.test(first) && others.length > 0 && others.every((cell) => !/\p{L}/u.test(cell));
    // Figures ahead of the label are ids, and a row of totals may hold averages too.
    const share = sums.shareOfSums(cells, labelAt + 1, label !== undefined && endsInTotals(label));
    const addsUp = label === undefined ? share > 0.5 : share >= 0.5;
    const leadsLastRow = label === first && endsTable;
    const isProven = addsUp && (sums.isPartial || sums.rowCount < 2 ? leadsLastRow : label !== undefined || endsTable);
    const isSuspect = expectsTotals && leadsLastRow && sums.rowCount > 0 && others.some(isFigure);
    const isLabelled = isPlain && endsTable && (sums.rowCount > 0 || below.length === 0);
    if (!isLabelled && !isProven && !isSuspect) return 'data';

    const refuse = (problem: string) => new FileError('FILE_AMBIGUOUS', { ...place, value: place.raw }, problem);
    const shown = showValue(place.raw);
    if (below.length > 0) {
      return refuse(
        `${shown} looks like totals, and has other lines below it. If the data ends above it, pass ` +
          `${this.footerFrom(row, below)}. If it is data, pass totalsRow: 'keep'.`,
      );
    }
    if (!expectsTotals) {
      return refuse(`the last row, ${shown}, looks like totals. Pass totalsRow: 'skip' or totalsRow: 'keep'.`);
    }
    if (this.subtotalsLine !== undefined && !addsUp) {
      return refuse(
        `${shown} is not the sum of the rows above, and line ${this.subtotalsLine} may hold subtotals, which would ` +
          "be read as data. Pass totalsRow: 'keep', and filter such rows out.",
      );
    }
    if (isPlain || (addsUp && (label !== undefined || cells[0] === ''))) return 'skip';
    return refuse(
      `it is not clear whether the last row, ${shown}, holds totals. If it does, pass ` +
        `${this.footerFrom(row, below)} in place of totalsRow. If not, pass totalsRow: 'keep'.`,
    );
  }

  /** `writeCsv` puts such a label in quotes. They say nothing in a file that has quotes around any text. */
  private isMarkedAsData(label: string, raw: string): boolean {
    if (!raw.includes(`"${label}"`)) return false;
    const { header, firstRow } = this;
    const hasNeedlessQuotes = (cells: readonly string[] = [], text = ''): boolean =>
      cells.some(
        (cell) =>
          /^[\p{L}\d]([\p{L}\d _-]*[\p{L}\d])?$/u.test(cell) &&
          !cell.includes(header.dialect.delimiter) &&
          !mentionsTotals(cell) &&
          text.includes(`"${cell}"`),
      );
    return (
      !hasNeedlessQuotes(header.cells, header.raw) && !hasNeedlessQuotes(firstRow?.rows[0], firstRow?.placeOf(0).raw)
    );
  }

  private isNote(cells: readonly string[]): boolean {
    return cells.length < this.header.width || !cells.some(isFigure) || /^[*#] |\p{L}:(\s|$)/u.test(cells[0] ?? '');
  }

  private footerFrom(row: Records, below: readonly Single[]): string {
    // Empty lines may lie between these rows and those that were skipped.
    if (this.settings.skipFooter > 0) return 'a larger skipFooter';
    const last = below.at(-1) ?? row;
    const end = last instanceof FileError ? (last.line ?? 0) + 1 : (last.lines[0] ?? 0) + linesSpanned(cellsOf(last));
    return `skipFooter: ${end - (row.lines[0] ?? 0)}`;
  }
}
