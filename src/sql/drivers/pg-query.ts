import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';
import { type Flow, PageBuffer } from './page-buffer.js';
import type { Cancel } from './pg-cancel.js';
import type { Client, Connection } from './pg-types.js';
import { KEEP_ALL_DIGITS_STATEMENT } from './postgres-common.js';

/** How long to wait for the server before each cancel request. The rest of most results comes within the first. */
const CANCEL_WAITS_MS = [10, 25, 100, 400, 1600];

/** What differs between a client from the pool and the caller's own. */
export interface Holder extends Pick<Flow, 'isWanted' | 'onStuck'> {
  readonly cancel: Cancel | undefined;
  /** The statements to send before and after the query. It is asked when the query's turn has come. */
  around?(): readonly [before: string, after: string] | undefined;
  /** Called at once when a query that was sent is to be stopped. */
  onStop?(stopped: Promise<void>): void;
}

/**
 * One query on a `pg` client, whose socket is not read while rows wait. A cursor would do for paging, but PostgreSQL
 * gives no parallel workers to a query that is fetched in parts. Cells stay text, so the application's type parsers
 * play no part.
 */
export class StreamedQuery {
  readonly rows: PageBuffer;
  /** Settles when nothing more will happen on the connection, with whether it is fit for another query. */
  readonly done: Promise<boolean>;
  /** Whether the server ended the statement with an error, as it does after a cancel. */
  wasRefused = false;
  private state: 'queued' | 'sent' | 'ended' = 'queued';
  private isSound = true;
  private stopping: Promise<void> | undefined;
  private onEnd: (() => void) | undefined;
  private readonly ended = new Promise<void>((resolve) => {
    this.onEnd = resolve;
  });
  /** As `pg` sees the query. It replaces `callback` if there is a `query_timeout`, whose timer runs until the call. */
  private readonly handlers: { callback?: () => void };

  constructor(
    private readonly client: Client,
    private readonly statement: SqlStatement,
    private readonly holder: Holder,
  ) {
    const socket = client.connection.stream;
    this.rows = new PageBuffer({ ...holder, pause: () => socket.pause(), resume: () => socket.resume() });
    this.done = this.ended.then(() => this.stopping).then(() => this.isSound);
    this.handlers = Object.assign(queryObject(client, statement.sql), {
      callback: () => {},
      submit: (connection: Connection) => this.submit(connection),
      handleDataRow: ({ fields }: { fields: Cells }) => this.rows.add(fields),
      handleCommandComplete: () => {},
      handleReadyForQuery: this.end,
      handleError: (error: unknown) => this.fail(error),
    });
    client.on('error', this.lose);
    client.on('end', this.lose);
    client.query(this.handlers);
  }

  /** The result's pages. An abort or an early exit stops the query. */
  async *pages(signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    const stop = (): void => void this.stop();
    signal.addEventListener('abort', stop);
    try {
      for (let page = await this.rows.next(); page !== undefined; page = await this.rows.next()) yield page;
      signal.throwIfAborted();
    } finally {
      signal.removeEventListener('abort', stop);
      await this.stop();
    }
  }

  /** Drops the rows, and settles when the server has stopped or every cancel has been tried. */
  stop(): Promise<void> {
    this.rows.discard();
    return this.stopOnServer();
  }

  get hasEnded(): boolean {
    return this.state === 'ended';
  }

  private stopOnServer(): Promise<void> {
    if (this.stopping !== undefined) return this.stopping;
    const isRunning = this.state === 'sent' && !this.wasRefused;
    this.stopping = isRunning ? this.cancelRepeatedly() : Promise.resolve();
    if (isRunning) this.holder.onStop?.(this.stopping);
    return this.stopping;
  }

  /** The server ignores a cancel that comes between two messages of a query, so it is repeated until it has worked. */
  private async cancelRepeatedly(): Promise<void> {
    const { cancel } = this.holder;
    for (const wait of CANCEL_WAITS_MS) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, wait);
        this.ended.then(() => resolve(clearTimeout(timer)));
      });
      if (this.hasEnded && this.isSound) return;
      // A query outlives its connection until it next writes, so it is cancelled then too.
      const isConfirmed = (await cancel?.()) ?? true;
      this.isSound &&= isConfirmed;
      if (this.hasEnded) return;
    }
  }

  private submit(connection: Connection): void {
    this.state = 'sent';
    // One that was stopped while it waited its turn must still take that turn.
    if (this.stopping !== undefined) {
      connection.sync();
      return;
    }
    const around = this.holder.around?.();
    const send = (text: string, values: string[] = []): void => {
      connection.parse({ text });
      connection.bind({ values });
      connection.execute({});
    };
    connection.stream.cork?.();
    if (around !== undefined) send(around[0]);
    send(KEEP_ALL_DIGITS_STATEMENT);
    send(this.statement.sql, this.statement.parameters.map(String));
    if (around !== undefined) send(around[1]);
    connection.sync();
    connection.stream.uncork?.();
  }

  private fail(error: unknown): void {
    if (this.hasEnded) return;
    this.rows.end({ error });
    if (this.state === 'queued') {
      this.end();
    } else if (error instanceof Error && 'severity' in error) {
      this.wasRefused = true;
      // After the server's own error, `pg` tells the query nothing more.
      this.client.connection.prependListener('readyForQuery', this.end);
    } else {
      // `pg` has given up, as after its `query_timeout`, but the server goes on.
      void this.stopOnServer();
    }
  }

  private readonly lose = (error: unknown): void => {
    this.isSound = false;
    this.rows.end({ error: error ?? new Error('The connection was closed.') });
    void this.stopOnServer();
    this.end();
  };

  private readonly end = (): void => {
    if (this.hasEnded) return;
    this.state = 'ended';
    this.handlers.callback?.();
    this.client.connection.off('readyForQuery', this.end);
    this.client.off('end', this.lose);
    // A client that is lost may report more errors, which must have a listener.
    if (this.isSound) this.client.off('error', this.lose);
    this.rows.end();
    this.onEnd?.();
  };
}

/** An instance of pg's own class, since a client with `pipeline: true` takes no other. */
export function queryObject(client: Client, text: string): object {
  const { Query } = client.constructor as { Query?: new (text: string) => object };
  return Query === undefined ? { text } : new Query(text);
}
