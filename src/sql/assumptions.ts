import type { Dialect } from './dialects/dialect.js';
import type { Storage } from './dialects/storage.js';
import type { TableColumn } from './stored.js';
import type { Sql, SqlQuery } from './tree/sql.js';
import { expressionsOf, selectsOf, walk } from './tree/walk.js';
import type { Scalar, Value } from './values/value.js';

/** The stored column types that a statement assumes. Checking a column takes time, so unused ones are left out. */
export class Assumptions {
  private readonly tables = new Map<string, readonly Scalar[]>();
  private readonly used = new Set<TableColumn>();

  addTable(alias: string, columns: readonly Scalar[]): void {
    this.tables.set(
      alias,
      columns.filter(({ storage }) => storage !== undefined),
    );
  }

  /**
   * Notes that a column is used. It may be absent from the SQL just because of its type, as when a test of an integer
   * for NaN is dropped, and that type must still be checked.
   */
  noteUse(value: Value): void {
    if (value.type === 'scalar' && value.column !== undefined) this.used.add(value.column);
  }

  /** For each table, the check of the columns that were used or that the query names. */
  typeChecks(query: SqlQuery, { stored }: Dialect): Map<string, Sql> {
    const named = new Set<string>();
    for (const value of selectsOf(query).flatMap(expressionsOf)) {
      walk(value, (node) => node.op === 'column' && named.add(node.key));
    }
    const checks = new Map<string, Sql>();
    for (const [alias, columns] of this.tables) {
      const assumed = columns.filter(({ sql, column }) => named.has(sql.key) || this.used.has(column as TableColumn));
      if (stored === undefined || assumed.length === 0) continue;
      checks.set(alias, stored.typeCheck(assumed.map(({ sql, storage }) => [sql, storage as Storage])));
    }
    return checks;
  }
}
