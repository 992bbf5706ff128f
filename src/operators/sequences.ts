import { argument } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { callbackOf, initialOf } from '../expressions/evaluate.js';
import { type Closing, END, type Feed, Relay, Watched } from '../feeds/feed.js';
import { ArrayFeed, iterableFeed } from '../feeds/sync-feeds.js';
import { innerIterable } from '../values/iterables.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

/** Arrays of `size` rows, and a shorter last one. */
export function chunk(node: NodeOf<'chunk'>, { args }: OperatorContext): RowOperator {
  const size = argument<number>(node.size, args);
  let rows: unknown[] = [];
  return operator(
    (row) => {
      if (rows.push(row) < size) return NONE;
      const full = rows;
      rows = [];
      return full;
    },
    { flush: () => new ArrayFeed(rows.length === 0 ? [] : [rows]) },
  );
}

/** Every run of `size` neighbouring rows, each in an array of its own. */
export function sliding(node: NodeOf<'sliding'>, { args }: OperatorContext): RowOperator {
  const size = argument<number>(node.size, args);
  let rows: unknown[] = [];
  return operator((row) => {
    if (rows.push(row) < size) return NONE;
    const full = rows;
    rows = full.slice(1);
    return full;
  });
}

/** The state of a fold after each row. */
export function scan({ reducer, initial }: NodeOf<'scan'>, { args }: OperatorContext): RowOperator {
  const reduce = callbackOf(reducer, args);
  const makeInitial = initialOf(initial, args);
  let state: unknown = NONE;
  return operator((row) => {
    state = reduce(state === NONE ? makeInitial() : state, row);
    return state;
  });
}

/** Pairs each row with the next one of the other input, until either ends. */
export function zip({ inputs }: NodeOf<'zip'>, context: OperatorContext): RowOperator {
  const right = context.open(inputs[1]);
  const self: RowOperator = operator((row) => new Pairing(row, right, self), {
    expands: true,
    close: () => right.close(),
  });
  return self;
}

/** One pull of a zip's other input. It is a feed because that pull may have to wait. */
class Pairing extends Relay {
  private isPaired = false;

  constructor(
    private readonly left: unknown,
    right: Feed,
    private readonly zipper: RowOperator,
  ) {
    super(right);
  }

  override next(): unknown {
    return this.isPaired ? END : super.next();
  }

  protected relay(outcome: unknown): unknown {
    this.isPaired = true;
    this.zipper.done = outcome === END;
    return outcome === END ? END : [this.left, outcome];
  }

  /** The other input outlives this pull. The zip closes it. */
  override close(): Closing {
    return undefined;
  }
}

/** A user's own step. */
export function gather(node: NodeOf<'gather'>, { args }: OperatorContext): RowOperator {
  const [create, advance, isDone, finish] = [node.create, node.advance, node.done, node.finish].map(
    (callback) => callback && callbackOf(callback, args),
  );
  const feedOf = (rows: unknown): Feed => iterableFeed(innerIterable(rows, node.step));
  let state: unknown;
  const updateDone = (): undefined => {
    self.done = Boolean(isDone?.(state));
  };
  const updateDoneAtEnd = (outcome: unknown): void => {
    if (outcome === END) updateDone();
  };
  // A step that is a generator changes the state while it is pulled, so `done` is asked only once it has ended.
  const self: RowOperator = operator((row) => new Watched(feedOf(advance?.(state, row)), updateDoneAtEnd), {
    expands: true,
    start() {
      state = create?.();
      return updateDone();
    },
    flush: () => feedOf(finish?.(state)),
  });
  return self;
}
