import { figureIn, isFigure } from './cell-kinds.js';
import type { Header } from './header-types.js';
import type { DecimalMark } from './numbers.js';

type Rows = readonly (readonly string[])[];

/** This many first rows are kept, and added up only when a sum is asked for, since most files never need one. */
export const KEPT_ROWS = 1000;
const KEPT_CELLS = 100_000;
/** Totals are often of figures that were then rounded for show. */
const TOLERANCE = 0.001;
/** A column with this many more words than numbers is text, and is looked at no further. */
const MAX_EXTRA_WORDS = 10;

/** What a column adds up to with one decimal mark. */
class Sum {
  total = 0;
  /** The total without signs. */
  size = 0;
  extraWords = 0;
  /** Whether no cell has shown the mark yet, so that a later one may. */
  isMarkOpen = false;
  /** Whether it has only the first rows. */
  isPartial = false;

  constructor(
    readonly index: number,
    public mark: DecimalMark,
  ) {}

  add(rows: Rows): void {
    let { total, size, extraWords } = this;
    for (let at = 0; at < rows.length && extraWords <= MAX_EXTRA_WORDS; at++) {
      const cell = (rows[at] as readonly string[])[this.index];
      if (!cell) continue;
      let value = figureIn(cell, this.mark);
      if (Number.isNaN(value) && this.isMarkOpen && isFigure(cell)) {
        this.isMarkOpen = false;
        this.mark = ',';
        value = figureIn(cell, ',');
      }
      if (Number.isNaN(value)) {
        extraWords++;
      } else {
        extraWords--;
        total += value;
        size += Math.abs(value);
      }
    }
    Object.assign(this, { total, size, extraWords });
  }

  isTotal(cell: string): boolean {
    return this.total !== 0 && isNear(figureIn(cell, this.mark), this.total);
  }

  isReachedBy(cell: string): boolean {
    return this.size > 0 && Math.abs(figureIn(cell, this.mark)) >= this.size;
  }
}

function isNear(figure: number, total: number): boolean {
  return Math.abs(figure - total) <= Math.abs(total) * TOLERANCE;
}

/** Of a column's two sums, those that are worth going on with. The wrong mark is slow to read. */
function likelier(point: Sum, comma: Sum): Sum[] {
  if (point.extraWords !== comma.extraWords) return [point.extraWords < comma.extraWords ? point : comma];
  if (point.size !== comma.size) return [point, comma];
  point.isMarkOpen = true;
  return [point];
}

/** What each column adds up to, with either decimal mark, whatever the query reads. */
export class ColumnSums {
  rowCount = 0;
  private kept: (readonly string[])[] = [];
  private columns: (readonly Sum[])[];
  private readonly limit: number;
  /** The columns that are added up past the first rows. */
  private readonly followed: ReadonlySet<number>;

  constructor(
    { width, columns }: Header,
    private readonly addsEveryRow: boolean,
  ) {
    this.columns = Array.from({ length: width }, (_, index) => [new Sum(index, '.'), new Sum(index, ',')]);
    this.limit = Math.min(KEPT_ROWS, Math.ceil(KEPT_CELLS / width));
    // Where numbers are declared, only theirs can be the sums that a row of totals spoils.
    const numeric = columns.filter(({ kind }) => kind === 'number' || kind === 'bigint');
    const followed = numeric.length > 0 ? numeric : columns;
    this.followed = new Set(addsEveryRow ? followed.flatMap(({ index }) => index ?? []) : []);
  }

  /** Whether some rows were left out of every sum. */
  get isPartial(): boolean {
    return !this.addsEveryRow && this.rowCount > this.limit;
  }

  add(rows: Rows): void {
    const room = this.limit - this.rowCount;
    this.rowCount += rows.length;
    if (room > 0) this.kept.push(...rows.slice(0, room));
    if (rows.length <= room) return;
    if (room >= 0) this.endFirstRows();
    const later = room > 0 ? rows.slice(room) : rows;
    for (const index of this.followed) {
      for (const sum of this.columns[index] ?? []) sum.add(later);
    }
  }

  /**
   * The share of a row's figures, from the cell at `from` on, that are the sums of their columns, or may be. Where rows
   * were left out and signs differ, any figure may be: that counts only if the caller `trustsNegatives`.
   */
  shareOfSums(cells: readonly string[], from: number, trustsNegatives: boolean): number {
    return this.shareOf(cells, from, (sum, cell) => {
      if (!sum.isPartial) return sum.isTotal(cell);
      return sum.isReachedBy(cell) || (trustsNegatives && sum.total < sum.size);
    });
  }

  /** The share of those figures that are as large as all the others of their columns together. */
  shareOfLarge(cells: readonly string[], from: number): number {
    return this.shareOf(cells, from, (sum, cell) => sum.isReachedBy(cell));
  }

  /** Whether some of the rows, which `part` has added up, hold as much as all the others, in most columns of figures. */
  isTwice(part: ColumnSums): boolean {
    this.addKept();
    part.addKept();
    const verdicts = part.columns.flatMap((halves, index) => {
      const figures = halves.filter(({ total }) => total !== 0);
      const wholes = this.columns[index]?.filter(({ isPartial }) => !isPartial) ?? [];
      if (figures.length === 0 || wholes.length === 0) return [];
      return [figures.some((half) => wholes.some(({ total }) => isNear(2 * half.total, total)))];
    });
    return shareOfTrue(verdicts) >= 0.5;
  }

  private shareOf(cells: readonly string[], from: number, test: (sum: Sum, cell: string) => boolean): number {
    this.addKept();
    const verdicts = cells.flatMap((cell, index) => {
      // A zero says nothing either way.
      if (index < from || !/[1-9]/.test(cell) || !isFigure(cell)) return [];
      return [this.columns[index]?.some((sum) => test(sum, cell)) ?? false];
    });
    return shareOfTrue(verdicts);
  }

  private endFirstRows(): void {
    for (const sum of this.columns.flat()) sum.isPartial = !this.followed.has(sum.index);
    if (!this.addsEveryRow) return;
    this.addKept();
    this.columns = this.columns.map(([point, comma]) => likelier(point as Sum, comma as Sum));
  }

  private addKept(): void {
    for (const sum of this.columns.flat()) sum.add(this.kept);
    this.kept = [];
  }
}

function shareOfTrue(verdicts: readonly boolean[]): number {
  return verdicts.filter(Boolean).length / Math.max(verdicts.length, 1);
}
