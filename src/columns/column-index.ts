import type { Column, KeptColumn } from './column.js';

export type IndexableColumn = Exclude<Column, KeptColumn>;

/** A cell as an index compares it. Dates and booleans are numbers. */
export type IndexKey = number | bigint | string;

/** The ranks from `start` up to, not including, `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** The rows of a column in ascending order of their cells. A row's place in that order is its rank. */
export class ColumnIndex {
  private readonly texts: readonly string[] | undefined;

  constructor(
    readonly column: IndexableColumn,
    /** The position of the row of each rank. Rows that tie are in input order. */
    readonly positions: Int32Array,
    /** How many have a place in the order. After them come missing values, `NaN` and invalid dates, which all tie. */
    readonly ordered: number,
  ) {
    this.texts = column.kind === 'text' ? column.dictionary : undefined;
  }

  keyAt(rank: number): IndexKey {
    const stored = this.column.values[this.positions[rank] as number] as number | bigint;
    return this.texts === undefined ? stored : (this.texts[stored as number] as string);
  }

  /** The key of a value, if that is of the column's own type and has a place in the order. */
  keyOf(value: unknown): IndexKey | undefined {
    const { kind } = this.column;
    if (kind === 'date') return value instanceof Date && !Number.isNaN(value.getTime()) ? value.getTime() : undefined;
    if (typeof value !== (kind === 'text' ? 'string' : kind) || Number.isNaN(value)) return undefined;
    return typeof value === 'boolean' ? Number(value) : (value as IndexKey);
  }

  /** The first rank whose key is not less than this one or, with `isPast`, is greater. */
  rankOf(key: IndexKey, isPast: boolean): number {
    let low = 0;
    let high = this.ordered;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = this.keyAt(middle);
      if (found < key || (isPast && found === key)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  stretchOf(key: IndexKey): Stretch {
    const start = this.rankOf(key, false);
    return start < this.ordered && this.keyAt(start) === key ? this.tiesAt(start) : { start, end: start };
  }

  /** The rows that tie with the one of a rank. Most keys are unique, so a look at the neighbours spares the search. */
  tiesAt(rank: number): Stretch {
    if (rank >= this.ordered) return this.unordered;
    const key = this.keyAt(rank);
    return {
      start: rank > 0 && this.keyAt(rank - 1) === key ? this.rankOf(key, false) : rank,
      end: rank + 1 < this.ordered && this.keyAt(rank + 1) === key ? this.rankOf(key, true) : rank + 1,
    };
  }

  get unordered(): Stretch {
    return { start: this.ordered, end: this.positions.length };
  }
}

// Kept apart from the columns, which are sent to workers.
const indexes = new WeakMap<Column, ColumnIndex>();

export function indexOf(column: Column | undefined): ColumnIndex | undefined {
  return column && indexes.get(column);
}

export function attachIndex(index: ColumnIndex): void {
  indexes.set(index.column, index);
}
