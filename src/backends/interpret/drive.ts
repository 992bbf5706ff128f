import { closeQuietly, END, type Feed, WAIT } from '../../feeds/feed.js';
import type { Run } from '../run-state.js';

// The loops that pull a cursor: for a terminal's one value or for rows, and sync or async.

/** The value of a plan that ends in a terminal. By the time that it is given, everything has been closed. */
export function pullValue(feed: Feed): unknown {
  try {
    return feed.next();
  } catch (error) {
    closeQuietly(feed);
    throw error;
  }
}

/** The rows of a plan, lazily. */
export function* pullRows(feed: Feed): Generator<unknown, undefined> {
  try {
    for (let row = feed.next(); row !== END; row = feed.next()) yield row;
  } catch (error) {
    closeQuietly(feed);
    throw error;
  } finally {
    feed.close();
  }
}

/** The next row of an async run. It comes wrapped, so that a row which is a promise is not awaited. */
export async function pullAsync(feed: Feed, run: Run): Promise<IteratorResult<unknown, undefined>> {
  try {
    run.checkAborted?.();
    let outcome = feed.next();
    while (outcome === WAIT) {
      let value: unknown;
      try {
        value = await run.race(feed.pending);
      } catch (error) {
        run.noteRejection(feed);
        throw error;
      }
      outcome = feed.resume(value);
    }
    return outcome === END ? { done: true, value: undefined } : { done: false, value: outcome };
  } catch (error) {
    await run.closeAfterError(feed);
    throw error;
  }
}
