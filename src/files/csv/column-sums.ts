import { splitAmount } from './currency.js';
import { type DecimalMark, readNumber, readPlainNumber } from './numbers.js';

/** How many rows are added up where no totals are expected. They are only kept, until a row looks like totals. */
const KEPT_ROWS = 1000;
const KEPT_CELLS = 100_000;
/** Totals are often of figures that were then rounded for show. */
const TOLERANCE = 0.001;
/** A column with this many more words than numbers is text, and is looked at no further. */
const MAX_EXTRA_WORDS = 10;

const MARKS = ['.', ','] as const;

/** The number in a cell, or `NaN`. */
function figureIn(cell: string, mark: DecimalMark): number {
  const plain = readPlainNumber(cell, mark.charCodeAt(0));
  if (!Number.isNaN(plain) || !/\d/.test(cell)) return plain;
  const text = cell.trim();
  const value = readNumber(splitAmount(text)?.number ?? text, mark);
  return typeof value === 'number' ? value : Number.NaN;
}

export function isFigure(cell: string): boolean {
  return MARKS.some((mark) => !Number.isNaN(figureIn(cell, mark)));
}

class Sum {
  total = 0;
  hasNegatives = false;
  private extraWords = 0;

  constructor(readonly mark: DecimalMark) {}

  add(rows: readonly (readonly string[])[], index: number): void {
    for (const cells of rows) {
      if (this.extraWords > MAX_EXTRA_WORDS) return;
      const cell = cells[index];
      if (!cell) continue;
      const value = figureIn(cell, this.mark);
      this.extraWords += Number.isNaN(value) ? 1 : -1;
      this.total += value || 0;
      this.hasNegatives ||= value < 0;
    }
  }
}

/** What each column adds up to, with either decimal mark, whatever the query reads. */
export class ColumnSums {
  rowCount = 0;
  /** Whether some rows were left out. */
  isPartial = false;
  private kept: (readonly string[])[] = [];
  private readonly sums: readonly (readonly Sum[])[];
  private readonly limit: number;

  constructor(width: number, addsEveryRow: boolean) {
    this.sums = Array.from({ length: width }, () => MARKS.map((mark) => new Sum(mark)));
    this.limit = addsEveryRow ? Infinity : Math.min(KEPT_ROWS, Math.ceil(KEPT_CELLS / width));
  }

  add(rows: readonly (readonly string[])[]): void {
    if (!this.isPartial) this.kept = this.kept.concat(rows.slice(0, this.limit - this.rowCount));
    this.rowCount += rows.length;
    this.isPartial = this.rowCount > this.limit;
    if (this.limit === Infinity) this.addKept();
  }

  /** The share of a row's figures, from the cell at `from` on, that are the sums of their columns, or may be. */
  shareOfSums(cells: readonly string[], from: number, trustsNegatives: boolean): number {
    this.addKept();
    const isSum = (cell: string, { mark, total, hasNegatives }: Sum): boolean => {
      const figure = figureIn(cell, mark);
      if (!this.isPartial) return total !== 0 && Math.abs(figure - total) <= Math.abs(total) * TOLERANCE;
      return hasNegatives ? trustsNegatives : total > 0 && figure >= total;
    };
    // A zero says nothing either way.
    const verdicts = cells.flatMap((cell, index) =>
      index >= from && /[1-9]/.test(cell) && isFigure(cell) ? [this.sums[index]?.some((sum) => isSum(cell, sum))] : [],
    );
    return verdicts.filter(Boolean).length / Math.max(verdicts.length, 1);
  }

  private addKept(): void {
    for (const [index, sums] of this.sums.entries()) {
      for (const sum of sums) sum.add(this.kept, index);
    }
    this.kept = [];
  }
}
