import { setImmediate } from 'node:timers/promises';
import { END, type Feed, ignore, WAIT } from '../../../feeds/feed.js';
import type { Run } from '../../run-state.js';

const TURN_ENDED = Symbol('turn ended');

/** Reads a run in batches, without ever holding rows back for a source that is silent. */
export class BatchReader {
  /** A wait of the feed that outlasted the batch in which it began. */
  private waiting: Promise<unknown> | undefined;
  private failure: { readonly error: unknown } | undefined;
  private isEnded = false;
  private closing: Promise<unknown> | undefined;
  private readonly onStop = (): void => {
    this.close().catch(ignore);
  };

  constructor(
    private readonly feed: Feed,
    private readonly run: Run,
    private readonly stopped: AbortSignal,
  ) {
    run.listen(ignore);
    stopped.addEventListener('abort', this.onStop);
  }

  /** At most `size` rows, each passed through `prepare`, and none only at the end. An error comes after the rows before it. */
  async take(size: number, prepare: (row: unknown) => unknown = (row) => row): Promise<unknown[]> {
    const rows: unknown[] = [];
    let turnEnd: Promise<typeof TURN_ENDED> | undefined;
    try {
      while (rows.length < size && !this.isEnded) {
        let outcome = this.waiting === undefined ? this.feed.next() : WAIT;
        while (outcome === WAIT) {
          this.waiting ??= this.wait();
          // With rows in hand, it waits only until this turn of the event loop has ended.
          if (rows.length > 0) turnEnd ??= setImmediate(TURN_ENDED);
          const value = await (turnEnd === undefined ? this.waiting : Promise.race([this.waiting, turnEnd]));
          if (value === TURN_ENDED || this.isEnded) return rows;
          this.waiting = undefined;
          outcome = this.feed.resume(value);
        }
        if (outcome === END) this.isEnded = true;
        else rows.push(prepare(outcome));
      }
    } catch (error) {
      this.failure = { error };
      this.isEnded = true;
    }
    if (rows.length === 0 && this.failure !== undefined) throw this.failure.error;
    return rows;
  }

  /** Closes the sources, once. After an error, that error wins over any from closing. */
  close(): Promise<unknown> {
    this.closing ??= this.release().catch((error) => (this.failure ? undefined : Promise.reject(error)));
    return this.closing;
  }

  private async release(): Promise<void> {
    this.isEnded = true;
    this.stopped.removeEventListener('abort', this.onStop);
    this.run.interrupt(undefined);
    try {
      await this.feed.close();
    } finally {
      this.run.release();
    }
  }

  private wait(): Promise<unknown> {
    const waiting = Promise.resolve(this.run.race(this.feed.pending));
    waiting.catch(() => this.run.noteRejection(this.feed));
    return waiting;
  }
}
