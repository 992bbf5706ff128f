import type { Args } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import type { Provider } from '../../planner/plan/provider.js';
import { type Closing, END, type Feed, Relay } from './feed.js';
import { checkedSource, DISCARD, discardIfUnread, openSource, sourceKindOf } from './sources.js';
import { holdFailures } from './streams.js';

/** The value of a `custom` source. Only once it has been started is it known whether a run is async. */
export interface CustomSource extends Provider {
  start(node: NodeOf<'source'>, args: Args): Scan;
}

/** What a user's `scan` gave for one run. It takes the source's place in that run's arguments. */
export class Scan {
  readonly isAsync: boolean;
  private readonly rows: unknown;
  private readonly stopper = new AbortController();
  private isOpened = false;

  constructor(
    private readonly step: string,
    readonly size: number | undefined,
    scan: (signal: AbortSignal) => unknown,
  ) {
    this.rows = checkedSource(scan(this.stopper.signal), step);
    this.isAsync = sourceKindOf(this.rows) === 'async';
    holdFailures(this.rows);
  }

  open(): Feed {
    const feed = new AbortingFeed(openSource(this.rows, this.step), this.stopper);
    this.isOpened = true;
    return feed;
  }

  [DISCARD](): void {
    if (!this.isOpened) this.stopper.abort();
    discardIfUnread(this.rows);
  }
}

/** Aborts if it is closed before its end. */
class AbortingFeed extends Relay {
  private isEnded = false;

  constructor(
    rows: Feed,
    private readonly stopper: AbortController,
  ) {
    super(rows);
  }

  protected relay(outcome: unknown): unknown {
    this.isEnded = outcome === END;
    return outcome;
  }

  override close(): Closing {
    if (!this.isEnded) this.stopper.abort();
    return super.close();
  }
}
