import type { Cells } from '../decode.js';
import type { SqlStatement } from '../statement.js';
import type { Driver } from './driver.js';
import { cancelOf } from './pg-cancel.js';
import { StreamedQuery } from './pg-query.js';
import type { Client, PgPool } from './pg-types.js';
import { warnOfFullPool } from './postgres-common.js';

/** Takes a client from a `pg` pool for each query. */
export class PgPoolDriver implements Driver {
  constructor(private readonly pool: PgPool) {}

  async *pages(statement: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    const { pool } = this;
    const client = (await pool.connect()) as Client;
    if (signal.aborted || client.connection === undefined) {
      client.release();
      signal.throwIfAborted();
      throw new Error("Quern needs pg's JavaScript client, not pg.native.");
    }
    let isReleased = false;
    const release = (isSound: boolean): void => {
      if (!isReleased) client.release(!isSound);
      isReleased = true;
    };
    const query: StreamedQuery = new StreamedQuery(client, statement, {
      isWanted: () => Boolean(pool.waitingCount),
      onStuck: warnOfFullPool,
      cancel: cancelOf(client, pool.options?.stream),
      // A query that no cancel stops is ended by closing its client.
      onStop: (stopped) => void stopped.then(() => query.hasEnded || release(false)),
    });
    // The client goes back as soon as the server is done, even if rows still wait here.
    const released = query.done.then(release);
    try {
      yield* query.pages(signal);
    } finally {
      if (query.hasEnded) await released;
    }
  }
}
