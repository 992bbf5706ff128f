import type { Dialect } from './dialects/dialect.js';
import type { Storage } from './dialects/storage.js';
import type { TableColumn } from './stored.js';
import type { Sql, SqlQuery } from './tree/sql.js';
import { expressionsOf, selectsOf, walk } from './tree/walk.js';
import type { Scalar, Value } from './values/value.js';

/** The stored types on which a statement rests. Checking a column takes time, so those that play no part are left out. */
export class Assumptions {
  private readonly tables = new Map<string, readonly Scalar[]>();
  private readonly used = new Set<TableColumn>();

  addTable(alias: string, columns: readonly Scalar[]): void {
    this.tables.set(
      alias,
      columns.filter(({ storage }) => storage !== undefined),
    );
  }

  /** Notes a value that is computed with. Its type may be why it does not occur in the SQL: an integer is never NaN. */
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
