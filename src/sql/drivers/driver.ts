import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';

/** Runs statements on one database. */
export interface Driver {
  /**
   * Gives a result's rows in pages, and throws the engine's own error if it fails at any point. When the caller leaves
   * early or `signal` aborts, it stops the query and frees what that holds.
   */
  pages(statement: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]>;
}
