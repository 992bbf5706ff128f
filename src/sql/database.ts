import { showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { badArgument } from '../query/arguments.js';
import { fromTable } from '../query/internal.js';
import type { AsyncQuery } from '../query/types/query.js';

import { type Columns, type DeclaredColumn, type RowOfColumns, readColumns } from '../values/columns.js';
import { columnsOf } from './catalog.js';
import { isName, quoteName } from './dialects/dialect.js';
import type { SqlEngine } from './engine.js';
import { ownQuery, type QueryParameters } from './own-query.js';
import type { DatabaseTable } from './table.js';
import { raw } from './tree/sql.js';
import type { Vendor } from './vendors/vendor.js';

/**
 * A table's name, or the parts of a qualified one. Each is taken literally, so a dot in it is just a dot.
 * @example const name: TableName = ['sales', 'orders'];
 */
export type TableName =
  string | readonly [schema: string, table: string] | readonly [catalog: string, schema: string, table: string];

/**
 * A database that runs queries.
 * @example const flightsOf = (db: Database) => db.table('flights', { origin: 'string', delay: 'number?' });
 */
export interface Database {
  /**
   * A query over a table or view. Its steps run in the database, up to the first `local()`. Only the declared columns
   * are read, and NULL comes back as `undefined`.
   * @example await db.table('flights', { origin: 'string', delay: 'number?' }).where('delay', '>', 60).count();
   */
  table<const C extends Columns>(name: TableName, columns: C): AsyncQuery<RowOfColumns<C>>;
  /**
   * A query over the rows of your own SELECT, which further steps join in one statement. Placeholders are the
   * database's own: `$1` in PostgreSQL, `?` in Trino, and either or names in DuckDB and SQLite. To keep an order, add
   * `orderBy`.
   * @example db.query('SELECT id, tax(total) AS tax FROM orders WHERE year = $1', { id: 'number', tax: 'number' }, [2024])
   */
  query<const C extends Columns>(sql: string, columns: C, parameters?: QueryParameters): AsyncQuery<RowOfColumns<C>>;
  /**
   * Asks the database for the columns of a table or view, to give to `table` or to paste into your code.
   * @example await db.columnsOf('flights') // such as { origin: 'string', delay: 'number?' }
   */
  columnsOf(name: TableName): Promise<Columns>;
}

/** The database that an engine runs. */
export function databaseOf(engine: SqlEngine, vendor: Vendor): Database {
  return {
    table(name, columns) {
      const parts = readTableName(name, 'table');
      const from = raw(parts.map(quoteName).join('.'));
      const table: DatabaseTable = {
        label: labelOf(parts),
        engine,
        name: parts.at(-1),
        columns: readSqlColumns(columns, 'table'),
        from: () => from,
      };
      return fromTable(table);
    },
    query(sql, columns, parameters = []) {
      const source = ownQuery(sql, parameters, vendor.ownSql);
      const table: DatabaseTable = { ...source, engine, columns: readSqlColumns(columns, 'query') };
      return fromTable(table);
    },
    async columnsOf(name) {
      const parts = readTableName(name, 'columnsOf');
      return columnsOf(parts, labelOf(parts), engine.session, vendor);
    },
  };
}

function readTableName(name: unknown, step: string): string[] {
  const parts: unknown[] = Array.isArray(name) ? Array.from(name) : [name];
  if (parts.length > 0 && parts.length <= 3 && parts.every(isName)) return parts;
  throw badArgument(step, 'the name', name, "Pass a name, or [schema, table] as in ['sales', 'orders'].");
}

function labelOf(name: readonly string[]): string {
  return `table ${name.map(showName).join('.')}`;
}

/** Checks a user's columns, and that SQL can name each. */
export function readSqlColumns(columns: unknown, step: string): DeclaredColumn[] {
  const list = readColumns(columns, step);
  const odd = list.find(({ name }) => !isName(name));
  if (odd === undefined) return list;
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: no column can have the name ${showValue(odd.name)}. Check its spelling.`,
  );
}
