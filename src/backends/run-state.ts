import type { Args } from '../../planner/expr/param.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { type Closing, closeQuietly, type Feed, ignore } from '../feeds/feed.js';
import { discardIfUnread } from '../feeds/sources.js';
import { createOperator, createStartFeed, type OperatorNode, type StartNode } from '../operators/create.js';
import type { RowOperator } from '../operators/operator.js';
import type { ErrorFlagContext } from '../operators/rows.js';
import { Cursor, type CursorParts } from './interpret/cursor.js';
import { Turns } from './turns.js';

const NOTHING: readonly never[] = [];

/** The state of one run that its steps share: its values, its mode, and its signals. Both backends use it. */
export class Run implements ErrorFlagContext, CursorParts {
  readonly errorFlags: (boolean | undefined)[] = [];
  readonly checkAborted: (() => void) | undefined;
  readonly turns: Turns | undefined;

  private isInterrupted = false;
  private isInterruptible = false;
  private rejectWait: ((reason: unknown) => void) | undefined = undefined;
  private stopListening: (() => void) | undefined = undefined;

  constructor(
    readonly args: Args,
    readonly isAsync: boolean,
    private readonly signals: readonly AbortSignal[] = NOTHING,
    /** What source functions gave. Nobody else can close these. */
    private readonly madeSources: readonly unknown[] = NOTHING,
  ) {
    this.checkAborted = signals.length === 0 ? undefined : abortCheck(signals);
    this.turns = isAsync && signals.length > 0 ? new Turns() : undefined;
  }

  open(plan: PlanNode): Feed {
    return new Cursor(plan, this);
  }

  operator(node: OperatorNode): RowOperator {
    return createOperator(node, this);
  }

  startFeed(node: StartNode): Feed {
    return createStartFeed(node, this);
  }

  /** Makes an abort interrupt the run's waits, until `release`. With `onAbort`, anyone may interrupt them. */
  listen(onAbort?: () => void): void {
    this.isInterruptible = onAbort !== undefined || this.signals.length > 0;
    const abort = (): void => {
      this.interrupt(this.signals.find((signal) => signal.aborted)?.reason);
      onAbort?.();
    };
    for (const signal of this.signals) signal.addEventListener('abort', abort);
    this.stopListening = () => {
      for (const signal of this.signals) signal.removeEventListener('abort', abort);
    };
  }

  /** Rejects the wait that is under way, if there is one. */
  interrupt(reason: unknown): void {
    this.isInterrupted = true;
    this.rejectWait?.(reason);
  }

  /** What to await in place of `pending`, so that the wait can be interrupted. Only one wait is under way at a time. */
  race(pending: unknown): unknown {
    if (!this.isInterruptible) return pending;
    return new Promise((resolve, reject) => {
      this.rejectWait = reject;
      Promise.resolve(pending).then(resolve, reject);
      if (this.isInterrupted) reject(this.signals.find((signal) => signal.aborted)?.reason);
    });
  }

  /** Call this when a raced wait rejects. After an interruption the feed is still waiting, and must still be closed. */
  noteRejection(feed: Feed): void {
    if (!this.isInterrupted) feed.fail();
  }

  /** Closes a feed on the way out with an error. An abort does not wait for that, since it must reject at once. */
  closeAfterError(feed: Pick<Feed, 'close'>): Closing {
    const closing = closeQuietly(feed);
    return closing && Promise.resolve(this.race(closing)).catch(ignore);
  }

  /** Call this when an async run has ended, however it did. */
  release(): void {
    this.stopListening?.();
    for (const source of this.madeSources) discardIfUnread(source);
  }
}

function abortCheck(signals: readonly AbortSignal[]): () => void {
  return () => {
    for (const signal of signals) if (signal.aborted) throw signal.reason;
  };
}
