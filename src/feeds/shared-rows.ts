import { type Closing, closeQuietly, END, Feed, WAIT } from './feed.js';

/**
 * The rows of one feed, for several readers. Each row is pulled when the reader that is furthest ahead needs it, and
 * kept. So is an error, which each reader meets after the rows before it.
 */
export class SharedRows {
  readonly rows: unknown[] = [];
  /** After `WAIT`: it settles when there is more to know, and never rejects. Any number of readers may wait for it. */
  waiting: Promise<void> | undefined = undefined;

  private arrived: { readonly value: unknown } | undefined = undefined;
  private failure: { readonly error: unknown } | undefined = undefined;
  private isEnded = false;
  private closing: Closing = undefined;

  constructor(private readonly feed: Feed) {}

  /** The row at a position, `END` or `WAIT`. All earlier positions must have been read. */
  at(position: number): unknown {
    if (position < this.rows.length) return this.rows[position];
    if (this.failure !== undefined) throw this.failure.error;
    if (this.isEnded) return END;
    return this.waiting === undefined ? this.pull() : WAIT;
  }

  close(): Closing {
    this.rows.length = 0;
    if (this.isEnded) return this.closing;
    this.isEnded = true;
    return this.feed.close();
  }

  private pull(): unknown {
    const { feed, arrived } = this;
    this.arrived = undefined;
    let outcome: unknown;
    try {
      outcome = arrived === undefined ? feed.next() : feed.resume(arrived.value);
    } catch (error) {
      this.fail(error);
      throw error;
    }
    if (outcome === WAIT) this.waiting = this.wait();
    else if (outcome === END) this.isEnded = true;
    else this.rows.push(outcome);
    return outcome;
  }

  private async wait(): Promise<void> {
    try {
      this.arrived = { value: await this.feed.pending };
    } catch (error) {
      if (!this.isEnded) {
        this.feed.fail();
        this.fail(error);
      }
    }
    this.waiting = undefined;
  }

  private fail(error: unknown): void {
    this.failure = { error };
    this.isEnded = true;
    this.closing = closeQuietly(this.feed);
  }
}

/** One pass over shared rows. Closing it leaves them open for the other readers. */
export class SharedRowsReader extends Feed {
  private position = 0;

  constructor(private readonly shared: SharedRows) {
    super();
  }

  next(): unknown {
    const outcome = this.shared.at(this.position);
    if (outcome === WAIT) return this.waitFor(this.shared.waiting);
    if (outcome !== END) this.position++;
    return outcome;
  }
}
