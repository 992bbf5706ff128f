import type { Handed } from '../../planner/plan/provider.js';
import type { ExternalSource } from './external-source.js';
import { AGAIN, type Closing, END, Feed, ignore, Relay } from './feed.js';
import { ArrayFeed } from './sync-feeds.js';

/** An async iterator, pulled once for each row. */
export class AsyncIteratorFeed extends Feed {
  private state: 'open' | 'waiting' | 'finished' = 'open';
  /** Read once, as `for await` reads it. */
  private readonly pull: AsyncIterator<unknown>['next'];

  constructor(private readonly iterator: AsyncIterator<unknown>) {
    super();
    this.pull = iterator.next;
  }

  next(): unknown {
    // An iterator that throws is finished.
    this.state = 'finished';
    const pending = this.pull.call(this.iterator);
    this.state = 'waiting';
    return this.waitFor(pending);
  }

  override resume(value: unknown): unknown {
    this.state = 'finished';
    const result = value as IteratorResult<unknown>;
    if (result.done) return END;
    this.state = 'open';
    return result.value;
  }

  override fail(): void {
    this.state = 'finished';
  }

  override close(): Closing {
    const { state } = this;
    this.state = 'finished';
    if (state === 'finished') return undefined;
    const closing = (async () => this.iterator.return?.())();
    if (state === 'open') return closing;
    // A generator answers `return` only after the pull that is under way, which may be never.
    closing.catch(ignore);
    return undefined;
  }
}

/** The rows of an external source. Only the first row of a batch waits. */
export class BatchFeed extends Relay {
  private batch: readonly unknown[] = [];
  private position = 0;
  private isEnded = false;
  private readonly stopper: AbortController;

  constructor(source: ExternalSource, handed: Handed) {
    const stopper = new AbortController();
    super(new AsyncIteratorFeed(source.batches({ ...handed, signal: stopper.signal })[Symbol.asyncIterator]()));
    this.stopper = stopper;
  }

  override next(): unknown {
    return this.position < this.batch.length ? this.batch[this.position++] : super.next();
  }

  protected relay(batch: unknown): unknown {
    this.isEnded = batch === END;
    if (this.isEnded) return END;
    this.batch = batch as readonly unknown[];
    this.position = 1;
    return this.batch.length === 0 ? AGAIN : this.batch[0];
  }

  override close(): Closing {
    if (!this.isEnded) this.stopper.abort();
    return super.close();
  }
}

/** Waits for a promise, and then gives the rows of the feed that is made from its value. */
export class PromiseFeed extends Relay {
  private state: 'new' | 'waiting' | 'open' = 'new';

  constructor(
    private readonly promise: PromiseLike<unknown>,
    private readonly open: (value: unknown) => Feed,
    /** Given the promise if the feed is closed while it waits, since its value will then never be opened. */
    private readonly abandon?: (promise: PromiseLike<unknown>) => void,
  ) {
    super(new ArrayFeed([]));
  }

  override next(): unknown {
    if (this.state !== 'new') return super.next();
    this.state = 'waiting';
    return this.waitFor(this.promise);
  }

  override resume(value: unknown): unknown {
    if (this.state === 'open') return super.resume(value);
    this.state = 'open';
    this.inner = this.open(value);
    return super.next();
  }

  override close(): Closing {
    if (this.state === 'waiting') this.abandon?.(this.promise);
    return super.close();
  }

  protected relay(outcome: unknown): unknown {
    return outcome;
  }
}

/** Whether `await` would wait for a value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}
