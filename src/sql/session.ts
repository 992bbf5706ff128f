import { BoundedCache } from '../../planner/bounded-cache.js';
import { QuernError } from '../errors.js';
import type { Column } from '../values/columns.js';
import { isError } from '../values/kinds.js';
import type { Cells } from './decode.js';
import type { Dialect } from './dialects/dialect.js';
import type { Driver } from './drivers/driver.js';
import type { SqlStatement } from './statement.js';
import type { StoredTypes } from './stored.js';
import { checkTypes, type Table, typesStatement } from './table.js';

/** A driver with what is the same for all of them: the form of errors, and the check of declared columns. */
export class Session {
  /** By statement, since applications declare a table afresh for each query. */
  private readonly knownTypes = new BoundedCache<string, { types?: readonly string[] }>(2000);

  constructor(
    readonly dialect: Dialect,
    private readonly driver: Driver,
  ) {}

  /** A statement's rows in pages. */
  async *run(statement: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    try {
      yield* this.driver.pages(statement, signal);
    } catch (cause) {
      signal.throwIfAborted();
      const message = `${this.dialect.name}: ${messageOf(cause)}\nThe SQL was:\n${statement.sql}`;
      throw new QuernError('DATABASE_ERROR', message, { cause });
    }
  }

  /** Checks the declared columns against their types in the database, which is asked once for each table. */
  async checkedTypes(tables: readonly Table[], signal: AbortSignal): Promise<StoredTypes> {
    const stored = new Map<Column, string>();
    for (const table of tables) {
      const statement = typesStatement(table, this.dialect);
      const known = this.knownTypes.getOrCreate([statement.sql, ...statement.parameters].join('\0'), () => ({}));
      const types = known.types ?? (await this.onlyRow(statement, signal)).map(String);
      // After a mismatch the database is asked again, since the table may have been mended.
      known.types = undefined;
      checkTypes(table, types);
      known.types = types;
      for (const [index, column] of table.columns.entries()) stored.set(column, types[index] ?? '');
    }
    return stored;
  }

  private async onlyRow(statement: SqlStatement, signal: AbortSignal): Promise<Cells> {
    let row: Cells = [];
    for await (const page of this.run(statement, signal)) row = page[0] ?? row;
    return row;
  }
}

/** A failure to connect to each address of a host is an `AggregateError` without a message of its own. */
function messageOf(error: unknown): string {
  if (!isError(error)) return String(error);
  const { message, errors } = error as Partial<AggregateError> & Error;
  return message === '' && Array.isArray(errors) ? errors.map(messageOf).join('; ') : message;
}
