// A row of totals that is read as data doubles every sum, and a row of data that is taken for totals is lost.
import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import { isFigure, isFilled, isLongFigure, isWording, startsAsNote } from './cell-kinds.js';
import { ColumnSums } from './column-sums.js';
import type { Header } from './header-types.js';
import type { CsvSettings } from './options.js';
import { linesSpanned, type Records } from './records.js';
import { endsInTotals, mentionsTotals, SUMMARY_LABEL, TOTALS_LABEL } from './totals-labels.js';

/** One row, or the error of one. */
export type Single = Records | FileError;

export const cellsOf = (single: Single): readonly string[] =>
  single instanceof FileError ? [] : (single.rows[0] ?? []);

/** The evidence that a row holds totals. */
interface Signs {
  readonly label: string | undefined;
  /** Whether it is a label such as `Total`, and figures. */
  readonly isPlain: boolean;
  readonly addsUp: boolean;
}

/** Tells totals from data among the last rows of a file, having seen all those above. */
export class TotalsJudge {
  private readonly expectsTotals: boolean;
  private readonly sums: ColumnSums;
  private firstRow: Records | undefined;
  /** The rows of data that may hold subtotals, and the line of the first. */
  private readonly subtotals: ColumnSums;
  private subtotalsLine: number | undefined;

  constructor(
    private readonly header: Header,
    private readonly settings: CsvSettings,
  ) {
    this.expectsTotals = settings.totalsRow === 'skip';
    this.sums = new ColumnSums(header, this.expectsTotals);
    this.subtotals = new ColumnSums(header, true);
  }

  mayBeTotals(cells: readonly string[]): boolean {
    return this.expectsTotals || cells.some(mentionsTotals);
  }

  /** Takes note of rows that are passed on. */
  asData(item: Records | FileError): Records | FileError {
    if (item instanceof FileError) return item;
    this.firstRow ??= item;
    this.sums.add(item.rows);
    if (this.expectsTotals) this.noteSubtotals(item);
    return item;
  }

  /** Decides on one of the last rows. `below` are the rows between it and the end of the file. */
  verdictOn(row: Records, below: readonly Single[]): 'data' | 'skip' | FileError {
    const cells = cellsOf(row);
    const place = row.placeOf(0);
    const signs = this.signsIn(cells, place.raw);
    if (signs === undefined || !this.looksLikeTotals(cells, signs, below.map(cellsOf))) return 'data';

    const refuse = (problem: string) => new FileError('FILE_AMBIGUOUS', { ...place, value: place.raw }, problem);
    const shown = showValue(place.raw);
    if (below.length > 0) {
      return refuse(
        `${shown} looks like totals, and has other lines below it. If the data ends above it, pass ` +
          `${this.footerFrom(row, below)}. If it is data, pass totalsRow: 'keep'.`,
      );
    }
    if (!this.expectsTotals) {
      return refuse(`the last row, ${shown}, looks like totals. Pass totalsRow: 'skip' or totalsRow: 'keep'.`);
    }
    const { label, isPlain, addsUp } = signs;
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

  /** For a file that ended without totals: the error if they were to be skipped, and stood further up. */
  missedTotals(): FileError | undefined {
    if (this.subtotalsLine === undefined || !this.sums.isTwice(this.subtotals)) return undefined;
    return new FileError(
      'FILE_AMBIGUOUS',
      { file: this.settings.file, line: this.subtotalsLine },
      "this row looks like totals, but totalsRow: 'skip' drops only a last row. Pass totalsRow: 'keep', and filter " +
        'such rows out.',
    );
  }

  private noteSubtotals({ rows, lines }: Records): void {
    for (let at = 0; at < rows.length; at++) {
      const cells = rows[at] as string[];
      const first = cells[0] || (cells.find(isFilled) ?? '');
      if (!mentionsTotals(first)) continue;
      this.subtotalsLine ??= lines[at];
      this.subtotals.add([cells]);
    }
  }

  /** Gives `undefined` for a row that is data, whatever stands below it. */
  private signsIn(cells: readonly string[], raw: string): Signs | undefined {
    const labelAt = cells.findIndex(mentionsTotals);
    const label = cells[labelAt];
    const isMarked = label !== undefined && this.isMarkedAsData(label, raw);
    if (!this.expectsTotals && (label === undefined || isMarked)) return undefined;

    const [first = '', ...others] = cells.filter(isFilled);
    const trustsNegatives = label !== undefined && endsInTotals(label) && !others.some(isWording);
    // Figures ahead of the label are ids, and a row of totals may hold averages too.
    const share = this.sums.shareOfSums(cells, labelAt + 1, trustsNegatives);
    const mayStartWithId = label === undefined && isFigure(cells[0] ?? '');
    const addsUp = mayStartWithId ? share > 0.5 : share >= 0.5;
    if (isMarked && !addsUp) return undefined;

    const isBare = TOTALS_LABEL.test(first) && others.length > 0 && others.every((cell) => !/\p{L}/u.test(cell));
    return { label, addsUp, isPlain: isBare && (this.expectsTotals || !raw.includes(`"${first}"`)) };
  }

  /** Whether the signs are strong enough that the row must not pass as data. docs/files.md has a table of the cases. */
  private looksLikeTotals(
    cells: readonly string[],
    { label, isPlain, addsUp }: Signs,
    below: readonly (readonly string[])[],
  ): boolean {
    const { sums, expectsTotals } = this;
    const isLast = below.length === 0;
    const isNote = (other: readonly string[]): boolean => other.length < this.header.width || startsAsNote(other);
    if (isPlain && (isLast || (sums.rowCount > 0 && below.every(isNote)))) return true;

    const endsTable = below.every((other) => isNote(other) || !other.some(isFigure));
    const startsWithLabel = label === cells.find(isFilled);
    if (!addsUp) {
      // Totals need not add up, as when only the top rows were exported. But then they are larger.
      const hasLostFirstCell = cells[0] === '' && this.firstRow?.rows[0]?.[0] !== '';
      if (!expectsTotals || !endsTable || sums.rowCount === 0 || !cells.some(isFigure)) return false;
      if (startsWithLabel && endsInTotals(label ?? '')) return true;
      return (startsWithLabel || hasLostFirstCell) && sums.shareOfLarge(cells, 0) >= 0.5;
    }

    if (sums.isPartial) return startsWithLabel && endsTable;
    if (label === undefined) return endsTable && (sums.rowCount > 1 || cells[0] === '');
    const isTooLongForChance = cells.some(isLongFigure);
    // Below a single row, a sum is only the same figure again.
    if (sums.rowCount < 2)
      return startsWithLabel && endsTable && (isTooLongForChance || cells.filter(isWording).length === 1);
    return isTooLongForChance || endsTable || below.every((other) => isNote(other) || isSummary(other));
  }

  /** `writeCsv` quotes such a label to mark its row as data. Quotes mean nothing in a file that quotes ordinary text too. */
  private isMarkedAsData(label: string, raw: string): boolean {
    if (!raw.includes(`"${label.replaceAll('"', '""')}"`)) return false;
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

  /** The advice for skipping a row and all below it, such as `skipFooter: 3`. */
  private footerFrom(row: Records, below: readonly Single[]): string {
    // Empty lines may lie between these rows and those that were skipped.
    if (this.settings.skipFooter > 0) return 'a larger skipFooter';
    const last = below.at(-1) ?? row;
    const end = last instanceof FileError ? (last.line ?? 0) + 1 : (last.lines[0] ?? 0) + linesSpanned(cellsOf(last));
    return `skipFooter: ${end - (row.lines[0] ?? 0)}`;
  }
}

function isSummary(cells: readonly string[]): boolean {
  const label = cells.find(isFilled) ?? '';
  return SUMMARY_LABEL.test(label) || endsInTotals(label);
}
