import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';
import type { Driver } from './driver.js';

/**
 * What Quern uses of a `Pool` from `pg`.
 * @example const pool: PostgresPoolLike = new pg.Pool({ connectionString });
 */
export interface PostgresPoolLike {
  connect(): Promise<unknown>;
  readonly totalCount: number;
}

/** The parts of a pooled client that a custom query, such as `pg-cursor`, works with. */
interface Client {
  readonly host: string;
  readonly port: number;
  readonly processID: number;
  readonly secretKey: number;
  readonly connection: Connection;
  query(query: StreamedQuery): unknown;
  release(destroy?: boolean): void;
  on(event: 'error', listener: (error: unknown) => void): unknown;
  off(event: 'error', listener: (error: unknown) => void): unknown;
}

interface Connection {
  readonly stream: { pause(): void; resume(): void; cork?(): void; uncork?(): void; destroy(): void };
  parse(message: { text: string }): void;
  bind(message: { values: string[] }): void;
  execute(message: object): void;
  sync(): void;
  connect(portOrPath: number | string, host?: string): void;
  cancel(processID: number, secretKey: number): void;
  on(event: 'connect' | 'error' | 'end', listener: () => void): unknown;
}

/** The socket is not read while this many rows wait, which in turn makes the server wait. */
const PAGE_ROWS = 2000;
const CANCEL_TIMEOUT_MS = 2000;
/** How long to wait for the server to stop after each cancel request. */
const CANCEL_WAITS_MS = [25, 100, 400, 1600];

/**
 * A server or role may be set to print only 15 digits of a double, which would round ids too. This undoes that until
 * the end of the query's implicit transaction, and gives no row.
 */
const KEEP_ALL_DIGITS: SqlStatement = {
  sql: "SELECT WHERE set_config('extra_float_digits', '1', true) IS NULL",
  parameters: [],
};

/** Takes a client from the pool for each query. */
export class PostgresDriver implements Driver {
  constructor(private readonly pool: PostgresPoolLike) {}

  async *pages(statement: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    const client = (await this.pool.connect()) as Client;
    if (signal.aborted || client.connection === undefined) {
      client.release();
      signal.throwIfAborted();
      throw new Error("Quern needs pg's JavaScript client, not pg.native.");
    }
    const query = new StreamedQuery(client, statement);
    const stop = (): void => void query.stop();
    signal.addEventListener('abort', stop);
    try {
      client.query(query);
      for (let page = await query.nextPage(); page !== undefined; page = await query.nextPage()) yield page;
      signal.throwIfAborted();
    } finally {
      signal.removeEventListener('abort', stop);
      await query.stop();
    }
  }
}

/**
 * A query that `pg` calls back as messages arrive. A cursor would do for paging, but PostgreSQL gives no parallel
 * workers to a query that is fetched in parts. Cells stay text, so the application's type parsers play no part.
 */
class StreamedQuery {
  /** Set by `pg` if the pool has a `query_timeout`, whose timer runs until this is called. */
  callback: (() => void) | undefined;
  private rows: Cells[] = [];
  private failure: { readonly error: unknown } | undefined;
  private isOver = false;
  private wake: (() => void) | undefined;
  private stopping: Promise<void> | undefined;
  private onEnd: (() => void) | undefined;
  private readonly ended = new Promise<void>((resolve) => {
    this.onEnd = resolve;
  });

  constructor(
    private readonly client: Client,
    private readonly statement: SqlStatement,
  ) {
    client.on('error', this.handleError);
  }

  async nextPage(): Promise<Cells[] | undefined> {
    while (this.rows.length === 0 && !this.isOver) {
      this.client.connection.stream.resume();
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    const page = this.rows;
    this.rows = [];
    if (page.length === 0 && this.failure !== undefined) throw this.failure.error;
    return page.length === 0 ? undefined : page;
  }

  stop(): Promise<void> {
    this.stopping ??= this.cancelOnServer();
    return this.stopping;
  }

  /** The server ignores a cancel that comes between two messages of a query, so it is repeated until it has worked. */
  private async cancelOnServer(): Promise<void> {
    for (const wait of CANCEL_WAITS_MS) {
      if (this.isOver) return;
      this.client.connection.stream.resume();
      await cancel(this.client);
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, wait);
        this.ended.then(() => resolve(clearTimeout(timer)));
      });
    }
    this.end(true);
  }

  submit(connection: Connection): void {
    connection.stream.cork?.();
    for (const { sql, parameters } of [KEEP_ALL_DIGITS, this.statement]) {
      connection.parse({ text: sql });
      connection.bind({ values: parameters.map(String) });
      connection.execute({});
    }
    connection.sync();
    connection.stream.uncork?.();
  }

  handleDataRow({ fields }: { fields: Cells }): void {
    if (this.isOver || this.stopping !== undefined) return;
    if (this.rows.push(fields) >= PAGE_ROWS) this.client.connection.stream.pause();
    this.wake?.();
    this.wake = undefined;
  }

  handleCommandComplete(): void {}

  handleReadyForQuery(): void {
    // A cancel may arrive late and hit the client's next query, so after one it is closed.
    this.end(this.stopping !== undefined);
  }

  readonly handleError = (error: unknown): void => {
    if (!this.isOver) this.failure = { error };
    this.end(true);
  };

  /** The client goes back as soon as the server is done, even if rows still wait here. */
  private end(destroy: boolean): void {
    if (this.isOver) return;
    this.isOver = true;
    this.callback?.();
    this.client.connection.stream.resume();
    // A client that is being closed may still report errors, which must have a listener.
    if (!destroy) this.client.off('error', this.handleError);
    this.client.release(destroy);
    this.onEnd?.();
    this.wake?.();
  }
}

/** Sends the protocol's cancel request, which takes a socket of its own and no place in the pool. It never fails. */
function cancel({ connection, host, port, processID, secretKey }: Client): Promise<void> {
  return new Promise((resolve) => {
    const request = new (connection.constructor as new () => Connection)();
    const finish = (): void => {
      clearTimeout(timer);
      request.stream.destroy();
      resolve();
    };
    const timer = setTimeout(finish, CANCEL_TIMEOUT_MS);
    request.on('error', finish);
    request.on('end', finish);
    request.on('connect', () => request.cancel(processID, secretKey));
    if (host.startsWith('/')) request.connect(`${host}/.s.PGSQL.${port}`);
    else request.connect(port, host);
  });
}
