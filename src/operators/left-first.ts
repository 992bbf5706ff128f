import { argument, type Param } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { keyReader } from '../expressions/key-reader.js';
import { AGAIN, END, Feed, Relay } from '../feeds/feed.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { NONE, type OperatorContext } from './operator.js';
import { passKeys } from './passed-keys.js';

/** What a join does with its two sides, whichever it reads first. */
export interface Joining {
  /** A feed that adds the rows of the right side to the join's table, and gives none. */
  readRight(): Feed;
  /** Answers like an operator's `push`. */
  join(left: unknown, key: readonly unknown[]): unknown;
}

/**
 * The rows of a join that reads its left side first, in order to pass those keys to the right. If the left side turns out
 * not to be the smaller one, no keys are passed, and it is joined a batch at a time.
 */
export class LeftFirst extends Relay {
  private readonly left: Batches;
  private phase: 'left' | 'right' | 'joining' = 'left';
  private hasReadRight = false;
  private position = 0;
  private readonly key: unknown[] = [];
  /** The further matches of one left row. */
  private matches: Feed | undefined = undefined;

  constructor(
    private readonly node: NodeOf<'join'>,
    private readonly context: OperatorContext,
    private readonly joining: Joining,
  ) {
    const left = new Batches(node, context);
    super(left);
    this.left = left;
  }

  override next(): unknown {
    const match = this.matches === undefined ? END : this.matches.next();
    if (match !== END) return match;
    this.matches = undefined;
    return super.next();
  }

  protected relay(outcome: unknown): unknown {
    if (outcome !== END) return this.joined(outcome);
    const { left, node } = this;
    if (this.phase === 'joining') {
      if (left.failure !== undefined) throw left.failure.error;
      if (left.hasEnded) return END;
      left.clear();
      return this.enter('left', left);
    }
    if (this.hasReadRight) {
      this.position = 0;
      return this.enter('joining', new ArrayFeed(left.rows));
    }
    this.hasReadRight = true;
    if (left.hasEnded) passKeys(node.passedKeys as Param, this.context.args, left.columns);
    return this.enter('right', this.joining.readRight());
  }

  private enter(phase: LeftFirst['phase'], feed: Feed): typeof AGAIN {
    this.phase = phase;
    this.inner = feed;
    return AGAIN;
  }

  private joined(row: unknown): unknown {
    const { key, left } = this;
    const position = this.position++;
    for (let part = 0; part < left.columns.length; part++) key[part] = left.columns[part]?.[position];
    const answer = this.joining.join(row, key);
    if (!(answer instanceof Feed)) return answer === NONE ? AGAIN : answer;
    this.matches = answer;
    return answer.next();
  }
}

/** Holds left rows and their keys. It gives no rows, and ends each time that it has a batch. */
class Batches extends Relay {
  readonly rows: unknown[] = [];
  readonly columns: readonly unknown[][];
  hasEnded = false;
  /**
   * An error from reading the left side. It is raised later, since in the written order the right side and the earlier
   * left rows come first.
   */
  failure: { readonly error: unknown } | undefined = undefined;

  private readonly keysOf: (row: unknown) => readonly unknown[];
  private readonly batchSize: number;

  constructor(node: NodeOf<'join'>, context: OperatorContext) {
    super(context.open(node.inputs[0]));
    this.columns = node.leftKeys.map(() => []);
    this.keysOf = keyReader(node.leftKeys, context.args);
    this.batchSize = argument(node.leftBatch as Param, context.args);
  }

  override next(): unknown {
    try {
      return super.next();
    } catch (error) {
      return this.endWith(error);
    }
  }

  override resume(value: unknown): unknown {
    try {
      return super.resume(value);
    } catch (error) {
      return this.endWith(error);
    }
  }

  clear(): void {
    for (const list of [this.rows, ...this.columns]) list.length = 0;
  }

  protected relay(outcome: unknown): unknown {
    if (outcome === END) {
      this.hasEnded = true;
      return END;
    }
    const key = this.keysOf(outcome);
    for (let part = 0; part < key.length; part++) this.columns[part]?.push(key[part]);
    return this.rows.push(outcome) < this.batchSize ? AGAIN : END;
  }

  private endWith(error: unknown): typeof END {
    this.failure = { error };
    this.hasEnded = true;
    return END;
  }
}
