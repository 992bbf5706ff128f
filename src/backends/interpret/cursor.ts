import type { PlanNode } from '../../../planner/plan/node.js';
import { type Closing, closeAll, END, Feed, WAIT } from '../../feeds/feed.js';
import { ArrayFeed } from '../../feeds/sync-feeds.js';
import { isOperatorNode, type OperatorNode, type StartNode } from '../../operators/create.js';
import { NONE, type RowOperator } from '../../operators/operator.js';
import type { Turns } from '../turns.js';

/** How a cursor gets its parts. `analyze()` hands it measured ones. */
export interface CursorParts {
  operator(node: OperatorNode): RowOperator;
  startFeed(node: StartNode): Feed;
  /** Throws if the run has been aborted. Absent if it cannot be. */
  readonly checkAborted: (() => void) | undefined;
  /** Absent if the run need not let the event loop turn. */
  readonly turns: Turns | undefined;
}

/** An open feed, whose rows enter the operator at position `level`. */
interface Frame {
  readonly feed: Feed;
  readonly level: number;
}

/**
 * The interpreter: it runs a chain of operators one row at a time, and so defines what a plan means. Feeds that are
 * open inside one another are kept on a stack of its own, so a chain of any length needs no recursion.
 *
 * A run starts the operators from last to first, as the first pull would reach them. It then pulls the source, and at
 * last flushes the operators from first to last.
 */
export class Cursor extends Feed {
  private readonly operators: RowOperator[] = [];
  private readonly startNode: StartNode;
  private readonly frames: Frame[] = [];

  /** The operator to start next. At -1 the source is next, and below that it has been opened. */
  private starting: number;
  private closed = 0;
  private flushed = 0;
  /** The last operator that is done. No row may enter it, or any before it. */
  private stopped = -1;
  private waitingFor: 'feed' | 'close' | 'turn' = 'feed';

  constructor(
    root: PlanNode,
    private readonly parts: CursorParts,
  ) {
    super();
    let node = root;
    // An operator that is done from the start, as `limit(0)` is, pulls no row. The steps before it never start, so no
    // operators are made for them, and this cursor does not close them.
    for (; isOperatorNode(node) && !this.operators.at(-1)?.done; node = node.inputs[0] as PlanNode) {
      this.operators.push(parts.operator(node));
    }
    this.operators.reverse();
    this.startNode = node as StartNode;
    this.starting = this.operators.length - 1;
  }

  next(): unknown {
    for (;;) {
      const frame = this.frames[this.frames.length - 1];
      const isPullable = frame !== undefined && frame.level > this.stopped;
      if (isPullable) {
        const { checkAborted, turns } = this.parts;
        checkAborted?.();
        if (turns?.isDue()) return this.waitForTurn(turns);
      }
      const outcome = isPullable ? this.pump(frame, frame.feed.next()) : this.advance();
      if (outcome !== NONE) return outcome;
    }
  }

  override resume(value: unknown): unknown {
    const { waitingFor } = this;
    this.waitingFor = 'feed';
    if (waitingFor === 'close') return this.next();
    if (waitingFor === 'turn') this.parts.checkAborted?.();

    const frame = this.frames[this.frames.length - 1] as Frame;
    const outcome = this.pump(frame, waitingFor === 'turn' ? frame.feed.next() : frame.feed.resume(value));
    return outcome === NONE ? this.next() : outcome;
  }

  override fail(): void {
    if (this.waitingFor === 'feed') this.frames.at(-1)?.feed.fail();
  }

  override close(): Closing {
    const open: Pick<Feed, 'close'>[] = this.frames
      .splice(0)
      .reverse()
      .map(({ feed }) => feed);
    for (const { close } of this.operators.slice(this.closed)) if (close) open.push({ close });
    this.starting = -2;
    this.closed = this.operators.length;
    this.flushed = this.operators.length;
    return closeAll(open);
  }

  /** Pulls one feed until a row gets through, or something else needs to be done. */
  private pump(frame: Frame, pulled: unknown): unknown {
    const { operators } = this;
    const { checkAborted, turns } = this.parts;
    const { feed, level: firstLevel } = frame;
    // A call that sees only arrays can be inlined, unlike one that sees every kind of feed.
    const array = feed instanceof ArrayFeed ? feed : undefined;

    for (let row = pulled; ; row = array === undefined ? feed.next() : array.next()) {
      if (row === WAIT) return this.waitFor(feed.pending);
      if (row === END) return this.endFrame(frame);

      let level = firstLevel;
      for (; level < operators.length; level++) {
        const current = operators[level] as RowOperator;
        // These may be the user's own functions, which must not get a `this`.
        const { keeps, push } = current;
        if (keeps !== undefined) {
          if (keeps(row)) continue;
          break;
        }
        row = push(row);
        if (current.done === true) this.stopped = level;
        if (row === NONE) break;
        if (current.expands === true && row instanceof Feed) {
          this.frames.push({ feed: row, level: level + 1 });
          return NONE;
        }
      }

      if (level === operators.length) return row;
      if (firstLevel <= this.stopped) return NONE;
      checkAborted?.();
      if (turns?.isDue()) return this.waitForTurn(turns);
    }
  }

  /** Puts off the next pull of the innermost feed. */
  private waitForTurn(turns: Turns): typeof WAIT {
    this.waitingFor = 'turn';
    return this.waitFor(turns.take());
  }

  private endFrame({ level }: Frame): typeof NONE {
    this.frames.pop();
    if (level > 0 && this.operators[level - 1]?.done) this.stopped = Math.max(this.stopped, level - 1);
    return NONE;
  }

  /** Takes the next step of the run when there is no feed to pull. */
  private advance(): unknown {
    const stoppedFrame = this.frames.pop();
    if (stoppedFrame !== undefined) return this.afterClosing(stoppedFrame.feed.close());
    if (this.starting >= -1) return this.startNext();

    const level = this.flushed;
    const current = this.operators[level];
    if (current === undefined) return END;
    if (this.closed === level) {
      this.closed++;
      if (current.close) return this.afterClosing(current.close());
    }
    this.flushed++;
    if (current.flush && level >= this.stopped) this.frames.push({ feed: current.flush(), level: level + 1 });
    return NONE;
  }

  private startNext(): typeof NONE {
    const level = this.starting--;
    const current = level < 0 ? undefined : this.operators[level];
    const feed = current === undefined ? this.parts.startFeed(this.startNode) : current.start?.();
    if (feed !== undefined) this.frames.push({ feed, level: level + 1 });
    if (current?.done) {
      this.stopped = level;
      this.starting = -2;
    }
    return NONE;
  }

  private afterClosing(closing: Closing): unknown {
    if (closing === undefined) return NONE;
    this.waitingFor = 'close';
    return this.waitFor(closing);
  }
}
