import { argument, type Param } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { AGAIN, END, type Feed, Relay } from '../feeds/feed.js';
import { SharedRows, SharedRowsReader } from '../feeds/shared-rows.js';
import { MappedFeed } from '../feeds/sync-feeds.js';
import { type OperatorContext, operator, type RowOperator } from './operator.js';

/** What the uses of one cache share. It is among the run's arguments, since threads start several runs with those. */
export interface CacheStore {
  rows?: SharedRows;
  /** Opens the cache's input as compiled code. */
  open?: () => Feed;
  isClosed?: true;
}

/** One use of a cache. Whichever comes first opens the input. */
export function cache(node: NodeOf<'cache'>, context: OperatorContext): Feed {
  const store = argument<CacheStore>(node.store as Param, context.args);
  const open = store.open ?? ((): Feed => context.open(node.inputs[0]));
  const isFirst = store.rows === undefined;
  store.rows ??= new SharedRows(open());
  // Threads read ahead, and so may get here after the run has ended.
  if (store.isClosed) store.rows.close();
  return node.isUnwritten && !isFirst ? new OwnRows(store.rows, open) : new SharedRowsReader(store.rows);
}

/** Closes a cache's input once no use can need more of it. */
export function share(node: NodeOf<'share'>, { args }: OperatorContext): RowOperator {
  const store = argument<CacheStore>(node.store, args);
  const close = () => {
    store.isClosed = true;
    return store.rows?.close();
  };
  return operator((row) => row, { close });
}

/**
 * A later use of an aggregate that the planner shares. It must have no object in common with the first, so it gives
 * copies of rows that hold only primitives, and otherwise computes its own. It looks at all rows before it gives any.
 */
class OwnRows extends Relay {
  private isDecided = false;

  constructor(
    private readonly shared: SharedRows,
    private readonly open: () => Feed,
  ) {
    super(new SharedRowsReader(shared));
  }

  override next(): unknown {
    return this.orOwnError(() => super.next());
  }

  override resume(value: unknown): unknown {
    return this.orOwnError(() => super.resume(value));
  }

  protected relay(outcome: unknown): unknown {
    if (this.isDecided) return outcome;
    if (outcome === END) this.decide(new MappedFeed(this.shared.rows, (row) => ({ ...(row as object) })));
    else if (Object.values(outcome as object).some((value) => Object(value) === value)) this.decide(this.open());
    return AGAIN;
  }

  /** An error may be in a row that this use would never have needed. If it is not, its own input raises it again. */
  private orOwnError(pull: () => unknown): unknown {
    if (this.isDecided) return pull();
    try {
      return pull();
    } catch (error) {
      if (this.isDecided) throw error;
      this.decide(this.open());
      return super.next();
    }
  }

  private decide(rows: Feed): void {
    this.isDecided = true;
    this.inner = rows;
  }
}
