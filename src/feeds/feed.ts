/** A feed has no more rows. */
export const END: unique symbol = Symbol('end');

/** A feed cannot answer until its `pending` promise settles. */
export const WAIT: unique symbol = Symbol('wait');

/** What closing gives: a promise if there is something to wait for. */
export type Closing = Promise<unknown> | undefined;

/**
 * Rows, pulled one at a time. A feed is synchronous for as long as it can be, and answers `WAIT` when it cannot, so
 * the same code serves sync and async runs and only a real wait costs a promise.
 */
export abstract class Feed {
  /** After `WAIT`: await this, then call `resume` with its value, or `fail` if it rejects. */
  pending?: unknown;

  /** A row, `END` or `WAIT`. */
  abstract next(): unknown;

  /** Goes on after a wait, and answers like `next`. */
  resume(_value: unknown): unknown {
    return this.next();
  }

  /** Says that `pending` rejected, so whatever was waited for is finished and must not be closed. */
  fail(): void {}

  /** Releases what is open. It may be called at any time, also during a wait, and more than once. */
  close(): Closing {
    return undefined;
  }

  /** Answers `WAIT` on behalf of a promise. */
  protected waitFor(pending: unknown): typeof WAIT {
    this.pending = pending;
    return WAIT;
  }
}

/** A feed that passes on what an inner one gives, after `relay` has seen it. */
export abstract class Relay extends Feed {
  constructor(protected inner: Feed) {
    super();
  }

  /** Given a row or `END` from the inner feed, gives the answer, or `AGAIN` to pull once more. */
  protected abstract relay(outcome: unknown): unknown;

  next(): unknown {
    return this.settle(this.inner.next());
  }

  override resume(value: unknown): unknown {
    return this.settle(this.inner.resume(value));
  }

  override fail(): void {
    this.inner.fail();
  }

  override close(): Closing {
    return this.inner.close();
  }

  private settle(first: unknown): unknown {
    for (let outcome = first; outcome !== WAIT; outcome = this.inner.next()) {
      const answer = this.relay(outcome);
      if (answer !== AGAIN) return answer;
    }
    return this.waitFor(this.inner.pending);
  }
}

/** Passes on what a feed gives, and shows each row, and `END`, to `watch` first. */
export class Watched extends Relay {
  constructor(
    inner: Feed,
    private readonly watch: (outcome: unknown) => void,
  ) {
    super(inner);
  }

  protected relay(outcome: unknown): unknown {
    this.watch(outcome);
    return outcome;
  }
}

/** What a relay answers to pull its inner feed once more. */
export const AGAIN: unique symbol = Symbol('again');

/** Does nothing. It marks a rejection as handled, where nobody needs the error any more. */
export function ignore(): undefined {
  return undefined;
}

/** Closes things one after another. All are closed even if one fails, and the first failure is then raised. */
export function closeAll(feeds: readonly Pick<Feed, 'close'>[], start = 0, failure?: { error: unknown }): Closing {
  let firstFailure = failure;
  for (let position = start; position < feeds.length; position++) {
    try {
      const closing = feeds[position]?.close();
      if (closing === undefined) continue;
      return closing.then(
        () => closeAll(feeds, position + 1, firstFailure),
        (error: unknown) => closeAll(feeds, position + 1, firstFailure ?? { error }),
      );
    } catch (error) {
      firstFailure ??= { error };
    }
  }
  if (firstFailure !== undefined) throw firstFailure.error;
  return undefined;
}

/** Closes a feed after an error. As in a `for...of` loop, that error wins over any from closing. */
export function closeQuietly(feed: Pick<Feed, 'close'>): Closing {
  try {
    return feed.close()?.catch(ignore);
  } catch {
    return undefined;
  }
}
