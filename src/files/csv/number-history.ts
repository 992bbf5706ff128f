import type { DecimalMark } from './numbers.js';

/** What a run has learnt of the decimal mark, in all its files that have one delimiter. */
export class MarkHistory {
  readonly shown = new Set<DecimalMark>();
  /** The first cell that could be read in two ways, and was read by a guess. */
  guessed: { readonly mark: DecimalMark; readonly cell: string } | undefined;

  /** Whether a guess of this mark has been used, and still stands. */
  reliesOn(mark: DecimalMark): boolean {
    return this.guessed?.mark === mark && !this.hasShownOtherThan(mark);
  }

  hasShownOtherThan(mark: DecimalMark): boolean {
    return this.shown.has(mark === '.' ? ',' : '.');
  }
}

/** What a run remembers of its numbers from file to file. */
export class NumberHistory {
  /** By the column's name. */
  readonly currencies = new Map<string, string>();
  private readonly marks = new Map<string, MarkHistory>();

  marksWith(delimiter: string): MarkHistory {
    const history = this.marks.get(delimiter) ?? new MarkHistory();
    this.marks.set(delimiter, history);
    return history;
  }
}
