import type { Args } from '../../planner/expr/param.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { AGAIN, type Closing, END, Feed, Relay } from '../feeds/feed.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';

/** What `push` answers to pass nothing on. */
export const NONE: unique symbol = Symbol('none');

/**
 * The meaning of one step, with the state of one run. It owns no loop: a backend pushes rows in, and pulls any feed
 * that comes back, so that it can pause and stop anywhere. Making one runs none of the user's code.
 */
export interface RowOperator {
  /** Takes a row of the first input. Answers with a row or `NONE`, or with a `Feed` of rows if it `expands`. */
  readonly push: (row: unknown) => unknown;
  readonly expands: boolean;
  /** Set where `push` only keeps the rows that pass this. Calling it directly saves a call for each row. */
  readonly keeps: ((row: unknown) => unknown) | undefined;
  /** It wants no more rows. This is looked at after `start`, after `push`, and when a feed from `push` has ended. */
  done: boolean;
  /** Work to do before the first pull. A feed that comes back gives no rows, and is pulled to its end. */
  readonly start: (() => Feed | undefined) | undefined;
  /** The rows that follow when the first input has ended, or `done` has stopped it. */
  readonly flush: (() => Feed) | undefined;
  /** Releases another input that it keeps open between rows. */
  readonly close: (() => Closing) | undefined;
}

/** What an operator may use of its run. */
export interface OperatorContext {
  readonly args: Args;
  readonly isAsync: boolean;
  /** The rows of another input. Nothing is read until they are pulled. */
  open(input: PlanNode): Feed;
}

/** Makes an operator. All have one shape, which keeps the interpreter's loop fast. */
export function operator(push: RowOperator['push'], more?: Partial<Omit<RowOperator, 'push'>>): RowOperator {
  return {
    push,
    expands: more?.expands ?? false,
    keeps: more?.keeps,
    done: more?.done ?? false,
    start: more?.start,
    flush: more?.flush,
    close: more?.close,
  };
}

/** The answer of a `push`, whether a row, `NONE` or a feed, as a feed. */
export function asFeed(answer: unknown): Feed {
  return answer instanceof Feed ? answer : new ArrayFeed(answer === NONE ? [] : [answer]);
}

/** For `start`: hands every row of another input to `take`. */
export class Drain extends Relay {
  constructor(
    input: Feed,
    private readonly take: (row: unknown) => void,
  ) {
    super(input);
  }

  protected relay(outcome: unknown): unknown {
    if (outcome === END) return END;
    this.take(outcome);
    return AGAIN;
  }
}
