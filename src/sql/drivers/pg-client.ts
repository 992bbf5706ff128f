import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';
import type { Driver } from './driver.js';
import { SET_ASIDE_MEGABYTES } from './page-buffer.js';
import { cancelOf } from './pg-cancel.js';
import { queryObject, StreamedQuery } from './pg-query.js';
import type { Client, Connection } from './pg-types.js';

/** A cancel is an error, and an error fails the whole transaction unless a savepoint takes it. */
const SAVEPOINT = ['SAVEPOINT quern', 'RELEASE quern'] as const;
const UNDO = 'ROLLBACK TO quern; RELEASE quern';

const STUCK =
  `Another query waits for this client, and this result has more than ${SET_ASIDE_MEGABYTES} MB left, so it was ` +
  'stopped. Read it in pages, join the two queries, or give one of them a client of its own.';

/** Runs queries on the caller's own `pg` client, and so in its transaction. It never releases or ends the client. */
export class PgClientDriver implements Driver {
  /** As the server last said. It is not known until the client has answered once. */
  private isInTransaction: boolean | undefined;
  /** Settles when the latest query to ask for the client has finished with it. */
  private turn: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(private readonly client: Client) {
    client.connection.prependListener('readyForQuery', ({ status }) => {
      this.isInTransaction = status === 'T';
    });
  }

  async *pages(statement: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    const { client } = this;
    // `pg` would hold the query until somebody connects.
    if (client.processID === null && !client._connecting) {
      throw new Error('The client is not connected. Call `await client.connect()` first.');
    }
    this.waiting++;
    const started = this.turn
      .then(() => (this.isInTransaction === undefined ? client.query('') : undefined))
      .finally(() => this.waiting--)
      .then(() => {
        signal.throwIfAborted();
        return this.start(statement);
      });
    this.turn = started.then(({ finished }) => finished()).catch(() => {});

    const { query, finished } = await started;
    try {
      signal.throwIfAborted();
      yield* query.pages(signal);
    } finally {
      await query.stop();
      await finished();
    }
  }

  private start(statement: SqlStatement): { query: StreamedQuery; finished(): Promise<unknown> } {
    const { client } = this;
    let hasSavepoint = false;
    let recovered: Promise<void> | undefined;
    const query: StreamedQuery = new StreamedQuery(client, statement, {
      isWanted: () => this.waiting > 0 || hasQueue(client),
      onStuck() {
        query.rows.discard({ error: new Error(STUCK) });
        void query.stop();
      },
      cancel: cancelOf(client),
      around: () => {
        hasSavepoint = this.isInTransaction === true;
        return hasSavepoint ? SAVEPOINT : undefined;
      },
      onStop() {
        recovered = recover(client, query, hasSavepoint);
      },
    });
    return { query, finished: () => query.done.then(() => recovered) };
  }
}

function queueOf(client: Client): unknown[] {
  return client._queryQueue ?? client.queryQueue ?? [];
}

function hasQueue(client: Client): boolean {
  return queueOf(client).length > 0 || Boolean(client._sentQueryQueue?.length);
}

/**
 * Takes the turn after a query that is being stopped, so that no late cancel hits the caller's next query, and undoes
 * what the cancel did to the transaction.
 */
async function recover(client: Client, stopped: StreamedQuery, hasSavepoint: boolean): Promise<void> {
  // A pipeline sends each query at once, so no turn can be held in it.
  if (client.pipeline) await stopped.done;
  const text = (): string => (hasSavepoint && stopped.wasRefused ? UNDO : '');
  return new Promise((resolve) => {
    const finish = (): void => {
      query.callback();
      resolve();
    };
    const query = Object.assign(queryObject(client, UNDO), {
      callback: () => {},
      submit(connection: Connection): void {
        if (client.pipeline) connection.query(text());
        else void stopped.done.then(() => connection.query(text()));
      },
      handleCommandComplete() {},
      handleEmptyQuery() {},
      handleReadyForQuery: finish,
      handleError: finish,
    });
    // It goes ahead of the queries that wait, which would find the transaction failed.
    const behind = queueOf(client).splice(0);
    client.query(query);
    queueOf(client).push(...behind);
  });
}
