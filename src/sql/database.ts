import { showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { badArgument } from '../query/arguments.js';
import { fromTable } from '../query/internal.js';
import type { AsyncQuery } from '../query/types/query.js';
import { type Column, type Columns, type RowOfColumns, readColumns } from '../values/columns.js';
import { isName, quoteName } from './dialects/dialect.js';
import type { SqlEngine } from './engine.js';
import type { Table } from './table.js';
import { raw } from './tree/sql.js';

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
}

/**
 * The database that an engine runs.
 * @example databaseOf(new SqlEngine(session)).table('flights', { origin: 'string' })
 */
export function databaseOf(engine: SqlEngine): Database {
  return {
    table(name, columns) {
      const parts: unknown[] = Array.isArray(name) ? Array.from(name) : [name];
      if (parts.length === 0 || parts.length > 3 || !parts.every(isName)) {
        throw badArgument('table', 'the name', name, "Pass a name, or [schema, table] as in ['sales', 'orders'].");
      }
      const from = raw(parts.map(quoteName).join('.'));
      const table: Table = {
        label: `table ${parts.map(showName).join('.')}`,
        engine,
        name: parts.at(-1),
        columns: readSqlColumns(columns, 'table'),
        from: () => from,
      };
      return fromTable(table);
    },
  };
}

/**
 * Checks a user's columns, and that SQL can name each.
 * @example readSqlColumns({ age: 'number?' }, 'table')
 */
export function readSqlColumns(columns: unknown, step: string): Column[] {
  const list = readColumns(columns, step);
  const odd = list.find(({ name }) => !isName(name));
  if (odd === undefined) return list;
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: no column can have the name ${showValue(odd.name)}. Check its spelling.`,
  );
}
