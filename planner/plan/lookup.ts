import type { Param } from '../expr/param.js';
import type { PlainCondition } from './plain-condition.js';

/**
 * What lets a table of `quern/table` leave out rows by its indexes. It gives the others in their input order, and the
 * steps that asked for this stay, so a run is free to read every row where that is faster.
 */
export interface Lookup {
  /** The indexed columns that it may use. */
  readonly indexes: readonly string[];
  /** Holds `KnownConditions`. */
  readonly conditions?: Param;
  readonly top?: TopLookup | undefined;
  /** Only the rows whose cell in a column is among one `part` of the keys that a join has passed are needed. */
  readonly keys?: { readonly name: string; readonly passedKeys: Param; readonly part: number } | undefined;
  /** Holds `Listed`, for the right side of a join with a `Probe`. It is then read many times, for just those rows. */
  readonly listed?: Param;
}

/** How a join finds the rows of the table on its right that a key may match. */
export interface Probe {
  readonly table: Param;
  readonly name: string;
  readonly listed: Param;
}

/** Where such a join leaves the positions of the rows that it is about to read. */
export interface Listed {
  positions?: Int32Array;
}

/** What the filters on a table say. None of it can throw, nor can anything that is tested ahead of it. */
export interface KnownConditions {
  readonly conditions: readonly PlainCondition[];
  /** A row that passes them passes the filters. */
  readonly isComplete: boolean;
}

/** Of the rows that pass the filters, only those up to `end` in the order of a column are needed. */
export interface TopLookup {
  readonly name: string;
  readonly descending: boolean;
  readonly missingFirst: boolean;
  /** Later keys break ties, so the rows that tie with the last are needed too. */
  readonly withTies: boolean;
  /** The top-k no longer skips. So with this set, the table must give just the rows from here to `end`. */
  readonly start?: Param | undefined;
  readonly end: Param;
  /** The `Tally` of a page, to which it adds the rows that pass and are left out. */
  readonly tally?: Param | undefined;
}

const RANGE_TESTS: readonly string[] = ['=', '<', '<=', '>', '>=', 'in', 'between', 'startsWith'];

/** The column of which a condition picks stretches, if it is about one column and does so. */
export function columnOfRanges(condition: PlainCondition): string | undefined {
  if ('not' in condition) return undefined;
  if ('and' in condition || 'or' in condition) {
    const names = ('and' in condition ? condition.and : condition.or).map(columnOfRanges);
    return names.every((name) => name === names[0]) ? names[0] : undefined;
  }
  const [field, operator] = condition;
  return typeof field === 'string' && RANGE_TESTS.includes(operator) ? field : undefined;
}
