import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';
import type { Driver } from './driver.js';
import { PreparedStatements } from './duckdb-prepared.js';

/** What Quern uses of a connection from `@duckdb/node-api`, version 2 or later. */
export interface DuckDBConnectionLike {
  stream(sql: string, values?: (string | number | bigint | boolean)[]): Promise<DuckDBResultLike>;
  interrupt(): void;
}

interface DuckDBResultLike {
  fetchChunk(): Promise<{ readonly rowCount: number; getRows(): unknown[][] } | null>;
  closeSync(): void;
}

/** How many rows of an unfinished result are held in memory so that a later query can have the connection. */
const MAX_SET_ASIDE = 1_000_000;

/** An interrupt that comes before the query has started is lost, so it is repeated at this interval. */
const INTERRUPT_MS = 5;

/** A connection has one open result at a time. A later query first reads the rest of the earlier one into memory. */
export class DuckDBDriver implements Driver {
  private latest: OpenResult | undefined;
  /** Settles when the latest query to ask for the connection has been given it, or refused. */
  private turn: Promise<unknown> = Promise.resolve();

  private readonly statements: PreparedStatements<DuckDBResultLike>;

  constructor(private readonly connection: DuckDBConnectionLike) {
    this.statements = new PreparedStatements(connection);
  }

  async *pages(statement: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    const opening = this.turn.then(async () => {
      await this.latest?.setAside(signal);
      signal.throwIfAborted();
      this.latest = new OpenResult(this.connection, () => this.statements.stream(statement), signal);
      return this.latest;
    });
    this.turn = opening.catch(() => {});

    const result = await opening;
    try {
      for (let page = await result.next(); page !== undefined; page = await result.next()) yield page;
    } finally {
      await result.close();
    }
  }
}

class OpenResult {
  private result: DuckDBResultLike | undefined;
  private readonly pages: Cells[][] = [];
  private heldRows = 0;
  private failure: { readonly error: unknown } | undefined;
  private isOver = false;
  private wasLeftEarly = false;
  /** The one call into DuckDB that is under way. It never rejects. */
  private fetching: Promise<void> | undefined;
  private readonly onAbort = (): void => void this.close();

  constructor(
    private readonly connection: DuckDBConnectionLike,
    private readonly start: () => Promise<DuckDBResultLike>,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', this.onAbort);
  }

  async next(): Promise<Cells[] | undefined> {
    while (this.pages.length === 0 && !this.isOver) await this.fetch();
    this.signal.throwIfAborted();
    const page = this.pages.shift();
    if (page === undefined && this.failure !== undefined) throw this.failure.error;
    this.heldRows -= page?.length ?? 0;
    return page;
  }

  /** Frees the connection by reading to the end, unless the query that waits for it is aborted first. */
  async setAside(waiting: AbortSignal): Promise<void> {
    while (!this.isOver && !waiting.aborted) {
      if (this.heldRows > MAX_SET_ASIDE) {
        throw new Error(
          `An earlier query on this connection is still being read, and has more than ${MAX_SET_ASIDE} rows left. ` +
            'Finish it first, or give this query a connection of its own.',
        );
      }
      await this.fetch();
    }
    await this.fetching;
  }

  async close(): Promise<void> {
    this.signal.removeEventListener('abort', this.onAbort);
    this.wasLeftEarly ||= !this.isOver;
    this.isOver = true;
    this.pages.length = 0;
    if (this.fetching === undefined) return this.release();
    const interrupts = setInterval(() => this.fetching && this.connection.interrupt(), INTERRUPT_MS);
    this.connection.interrupt();
    await this.fetching;
    clearInterval(interrupts);
  }

  private fetch(): Promise<void> {
    this.fetching ??= this.fetchPage()
      .catch((error: unknown) => {
        this.failure = { error };
        this.isOver = true;
      })
      .then(() => {
        this.fetching = undefined;
        if (this.isOver) this.release();
      });
    return this.fetching;
  }

  private async fetchPage(): Promise<void> {
    if (this.result === undefined) {
      const result = await this.start();
      // Before version 2, which added this method, a stream that fails ends as if it were complete.
      if (typeof result.closeSync !== 'function') throw new Error('Quern needs @duckdb/node-api 2.0 or later.');
      this.result = result;
      if (this.isOver) return;
    }
    const chunk = await this.result.fetchChunk();
    if (chunk === null || chunk.rowCount === 0) this.isOver = true;
    if (chunk === null || this.isOver) return;
    this.pages.push(chunk.getRows());
    this.heldRows += chunk.rowCount;
  }

  private release(): void {
    if (this.result === undefined) return;
    // Closing blocks this thread until DuckDB's own threads have left the query, which they do only if told to.
    if (this.wasLeftEarly) this.connection.interrupt();
    this.result.closeSync();
    this.result = undefined;
  }
}
