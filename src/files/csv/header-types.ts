// What the header of a CSV file says, once it has been found.
import type { DeclaredColumn } from '../../values/columns.js';
import type { CsvSyntax } from './quotes.js';

/** A column of the result, and which cell of a row holds it, if the file has it. */
export interface PlacedColumn extends DeclaredColumn {
  readonly index: number | undefined;
}

/** A row that may be the header. */
export interface Candidate {
  readonly dialect: CsvSyntax;
  readonly cells: readonly string[];
  readonly names: readonly string[];
  readonly line: number;
  /** Its first line as the file has it. */
  readonly text: string;
  /** All of its lines, or `undefined` where the file has no header. */
  readonly raw: string | undefined;
}

/** A file's header, or what stands in for one. */
export interface Header extends Candidate {
  readonly columns: readonly PlacedColumn[];
  /** The number of cells up to the last one with a name. */
  readonly width: number;
  readonly firstRowLine: number;
}
