import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';
import type { Driver } from './driver.js';
import { PageBuffer } from './page-buffer.js';
import { KEEP_ALL_DIGITS, KEEP_ALL_DIGITS_STATEMENT, warnOfFullPool } from './postgres-common.js';

/** What tells the `sql` of postgres.js, or that of a transaction or a reserved connection. */
export interface PostgresJsLike {
  (strings: TemplateStringsArray): unknown;
  unsafe(query: string): PromiseLike<unknown>;
}

type RawRows = readonly (readonly ({ toString(): string } | null)[])[];

interface Sql {
  unsafe(query: string, parameters: unknown[], options: object): { raw(): Query };
  typed(value: string, type: number): unknown;
  readonly CLOSE?: unknown;
  readonly options?: { readonly max: number };
  readonly savepoint?: unknown;
}

interface Query extends Promise<RawRows> {
  cursor(rows: number, take: (rows: RawRows) => unknown): Promise<unknown>;
  /** Sends it now, and not only when it is awaited. */
  execute(): Query;
  cancel(): Promise<unknown> | null;
}

/** PostgreSQL's `unknown`: the server infers the type, and postgres.js has no serializer that would change the text. */
const UNKNOWN_TYPE = 705;
/** Rows are asked for by count, so this is what bounds the bytes of wide ones. */
const CURSOR_ROWS = 250;
const CANCEL_WAITS_MS = [25, 200, 800, 3200];
const MOST_FETCHED_ROWS = 4000;
const FETCHED_BYTES = 2 ** 20;

export function postgresJsDriver(given: PostgresJsLike): Driver {
  const sql = given as unknown as Sql;
  if (sql.savepoint !== undefined) return new TransactionDriver(sql);
  return sql.options === undefined ? new ReservedDriver(sql) : new PoolDriver(sql, sql.options.max);
}

/** Cells come as bytes, so the application's parsers play no part. */
function rawQuery(sql: Sql, text: string, parameters: SqlStatement['parameters'] = []): Query {
  const values = parameters.map((value) => sql.typed(String(value), UNKNOWN_TYPE));
  return sql.unsafe(text, values, { prepare: false, simple: false }).raw();
}

/** After a query that ended early, version 3 leaves holes before the first row of the next result. */
function rowsOf(result: RawRows): Cells[] {
  return Array.from(result)
    .filter(Boolean)
    .map((row) => row.map((cell) => (cell === null ? null : cell.toString())));
}

/** postgres.js cannot send two statements in one implicit transaction, so the setting is made inside the query. */
function withAllDigits(text: string): string {
  return `SELECT * FROM (\n${text}\n) AS result WHERE (SELECT ${KEEP_ALL_DIGITS}) IS NOT NULL`;
}

/** Reads through postgres.js's own cursor, which holds one of the pool's connections. */
class PoolDriver implements Driver {
  private printsShort: boolean | undefined;
  private openResults = 0;

  constructor(
    private readonly sql: Sql,
    private readonly connections: number,
  ) {}

  async *pages({ sql: text, parameters }: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    const { sql } = this;
    this.printsShort ??= Number(rowsOf(await rawQuery(sql, 'SHOW extra_float_digits'))[0]?.[0]) < 1;
    signal.throwIfAborted();

    let resume: (() => void) | undefined;
    let resumed: Promise<void> | undefined;
    const rows = new PageBuffer({
      pause() {
        resumed = new Promise((resolve) => {
          resume = resolve;
        });
      },
      resume: () => resume?.(),
      // postgres.js does not show who waits.
      isWanted: () => this.openResults >= this.connections,
      onStuck: warnOfFullPool,
    });

    let isLeft = false;
    let isFetching = true;
    const query = rawQuery(sql, this.printsShort ? withAllDigits(text) : text, parameters);
    this.openResults++;
    const finished = query
      .cursor(CURSOR_ROWS, async (page) => {
        isFetching = false;
        for (const row of rowsOf(page)) rows.add(row);
        await resumed;
        isFetching = !isLeft;
        return isLeft ? sql.CLOSE : undefined;
      })
      .then(
        () => rows.end(),
        (error: unknown) => rows.end({ error }),
      )
      .then(() => {
        isFetching = false;
        this.openResults--;
      });

    let cancelling: ReturnType<typeof setTimeout> | undefined;
    // Most fetches end by themselves during the first wait. The server ignores a cancel between two messages.
    const cancelAfter = ([wait, ...later]: readonly number[]): void => {
      if (wait === undefined || !isFetching) return;
      cancelling = setTimeout(() => {
        if (isFetching) query.cancel()?.catch(() => {});
        cancelAfter(later);
      }, wait);
    };
    const leave = (): void => {
      if (!isLeft) cancelAfter(CANCEL_WAITS_MS);
      isLeft = true;
      rows.discard();
    };
    signal.addEventListener('abort', leave);
    try {
      for (let page = await rows.next(); page !== undefined; page = await rows.next()) yield page;
      signal.throwIfAborted();
    } finally {
      signal.removeEventListener('abort', leave);
      leave();
      await finished;
      clearTimeout(cancelling);
    }
  }
}

let cursorCount = 0;

/**
 * Reads through a cursor of SQL, between whose fetches other queries can run. Nothing is cancelled, since postgres.js
 * fails a transaction in which any query has failed.
 */
class TransactionDriver implements Driver {
  constructor(private readonly sql: Sql) {}

  async *pages({ sql: text, parameters }: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    signal.throwIfAborted();
    const { sql } = this;
    const cursor = `quern_${++cursorCount}_${Math.random().toString(36).slice(2)}`;
    let closing: Promise<unknown> | undefined;
    // On an abort this is sent at once, since later the transaction may be over.
    const close = (): void => {
      closing ??= rawQuery(sql, `CLOSE ${cursor}`).catch(() => {});
    };
    signal.addEventListener('abort', close);
    try {
      let count = CURSOR_ROWS;
      const fetch = (): Promise<Cells[]> => rawQuery(sql, `FETCH ${count} FROM ${cursor}`).then(rowsOf);
      let [, , page] = await Promise.all([
        rawQuery(sql, KEEP_ALL_DIGITS_STATEMENT).execute(),
        rawQuery(sql, `DECLARE ${cursor} NO SCROLL CURSOR FOR ${text}`, parameters).execute(),
        fetch(),
      ]);
      while (page.length === count) {
        count = nextCount(page);
        yield page;
        signal.throwIfAborted();
        page = await fetch();
      }
      close();
      await closing;
      yield page;
    } finally {
      signal.removeEventListener('abort', close);
      close();
      await closing;
    }
  }
}

/** How many rows like these make a page. */
function nextCount(rows: readonly Cells[]): number {
  let bytes = 1;
  for (const row of rows) for (const cell of row) bytes += typeof cell === 'string' ? cell.length : 0;
  return Math.min(MOST_FETCHED_ROWS, Math.ceil((FETCHED_BYTES * rows.length) / bytes));
}

/**
 * Reads each result whole. A reserved connection may or may not be in a transaction, so a cursor of SQL cannot be
 * relied on and a cancel is not safe; and postgres.js's own cursor would hold up a query inside the loop for ever.
 */
class ReservedDriver implements Driver {
  constructor(private readonly sql: Sql) {}

  async *pages({ sql: text, parameters }: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    signal.throwIfAborted();
    yield rowsOf(await rawQuery(this.sql, withAllDigits(text), parameters));
  }
}
