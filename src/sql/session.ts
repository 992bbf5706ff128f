import { BoundedCache } from '../../planner/bounded-cache.js';
import { QuernError } from '../errors.js';
import { showColumnType } from '../values/columns.js';
import { isError } from '../values/kinds.js';
import type { Cells } from './decode.js';
import type { Dialect } from './dialects/dialect.js';
import type { Driver } from './drivers/driver.js';
import { type SqlStatement, Statement } from './statement.js';
import type { TableTypes } from './stored.js';
import { checkTypes, type DatabaseTable, typesStatement } from './table.js';

/** In a table's key, it stands before the values of its parameters. */
const VALUES_MARK = '\0values';

interface Entry {
  types?: TableTypes | undefined;
}

/** A driver with what is the same for all of them: the form of errors, and the check of declared columns. */
export class Session {
  /** By what a table reads, since applications declare one afresh for each query. */
  private readonly entries = new BoundedCache<string, Entry>(2000);
  private readonly keys = new WeakMap<DatabaseTable, string>();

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

  /** Equal for two tables that read the same columns of the same thing. */
  keyOf(table: DatabaseTable): string {
    let key = this.keys.get(table);
    if (key === undefined) {
      const statement = new Statement(this.dialect, []);
      const from = table.from(statement).key;
      key = table.columns.reduce(
        (text, column) => `${text}\0${column.name}\0${column.kind} ${showColumnType(column)}`,
        from,
      );
      key += VALUES_MARK;
      for (const value of statement.inputs.parameters) key += `\0${typeof value} ${JSON.stringify(String(value))}`;
      this.keys.set(table, key);
    }
    return key;
  }

  /** The types that the database gave for a table, if it has been asked and they fit the declared columns. */
  knownTypes(table: DatabaseTable): TableTypes | undefined {
    return this.entryOf(table).types;
  }

  /** Asks for the types that are not known yet, and checks the declared columns against them. */
  async learnTypes(tables: readonly DatabaseTable[], signal: AbortSignal): Promise<void> {
    for (const table of tables) if (this.knownTypes(table) === undefined) await this.askTypes(table, signal);
  }

  async learnTypesAgain(tables: readonly DatabaseTable[], signal: AbortSignal): Promise<void> {
    for (const table of tables) await this.askTypes(table, signal);
  }

  /** Whether a statement may have failed because the types that it assumed are no longer the stored ones. */
  async haveTypesChanged(
    assumed: ReadonlyMap<DatabaseTable, TableTypes>,
    error: unknown,
    signal: AbortSignal,
  ): Promise<boolean> {
    const isEngines = error instanceof QuernError && error.code === 'DATABASE_ERROR';
    if (!isEngines || !this.dialect.stored?.mayBeOutdated(error.cause)) return false;
    // If asking fails too, as it does in a transaction that the error has ended, the next run asks.
    for (const table of assumed.keys()) this.entryOf(table).types = undefined;
    try {
      await this.learnTypes([...assumed.keys()], signal);
    } catch (later) {
      if (later instanceof QuernError && later.code === 'DATABASE_ERROR') return false;
      throw later;
    }
    return [...assumed].some(([table, types]) => this.knownTypes(table)?.key !== types.key);
  }

  private entryOf(table: DatabaseTable): Entry {
    const key = this.keyOf(table);
    return this.entries.getOrCreate(table.hasFixedTypes ? key.slice(0, key.lastIndexOf(VALUES_MARK)) : key, () => ({}));
  }

  private async askTypes(table: DatabaseTable, signal: AbortSignal): Promise<void> {
    const row = await this.onlyRow(typesStatement(table, this.dialect), signal);
    const names = row.slice(0, table.columns.length).map(String);
    // After a mismatch nothing is kept, since the table may be mended.
    checkTypes(table, names);
    const storages = names.map((name, index) => {
      const detail = row[names.length + index];
      return this.dialect.stored?.storageOf(name, typeof detail === 'string' ? detail : undefined);
    });
    const [entry, key] = [this.entryOf(table), row.join('\0')];
    if (entry.types?.key !== key) entry.types = { names, storages, key };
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
