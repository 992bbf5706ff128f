import type { PlanNode } from '../../../planner/plan/node.js';
import { END, Feed, Relay, Watched } from '../../feeds/feed.js';
import type { OperatorNode, StartNode } from '../../operators/create.js';
import { NONE, operator, type RowOperator } from '../../operators/operator.js';
import { Run } from '../run-state.js';

/** What one node did. Its time leaves out that of its inputs. */
export interface Measure {
  rowsOut: number;
  ms: number;
}

/** A run that counts and times each node, for `analyze()`. */
export class MeasuredRun extends Run {
  /** Only for the nodes that have been started. */
  readonly measures = new Map<PlanNode, Measure>();
  /** The node that is charged for the time since `since`. It stays set during a wait, so a source pays for its own. */
  private current: Measure | undefined;
  private since = 0;
  /** For an input that a node pulls by itself, that node's measure. */
  private readonly pullers = new Map<PlanNode, Measure>();

  override open(plan: PlanNode): Feed {
    const puller = this.pullers.get(plan);
    // The clock goes back to the node that pulled: a join pays for filing a row, and `mapAsync` for its call.
    return puller === undefined ? super.open(plan) : new Watched(super.open(plan), () => this.charge(puller));
  }

  override operator(node: OperatorNode): RowOperator {
    const measure = this.newMeasure(node.inputs.slice(1));
    const inner = super.operator(node);
    const { push, start, flush, close, expands, done } = inner;
    const syncDone = (): void => {
      outer.done = inner.done;
    };
    const timed = <Result>(work: () => Result): Result => {
      this.charge(measure);
      const result = work();
      syncDone();
      return result;
    };
    const measuredFeed = (feed: Feed): Feed => new MeasuredFeed(feed, measure, this, syncDone);

    const measuredPush = (row: unknown): unknown => {
      const result = timed(() => push(row));
      if (expands && result instanceof Feed) return measuredFeed(result);
      if (result !== NONE) measure.rowsOut++;
      return result;
    };
    const outer: RowOperator = operator(measuredPush, {
      expands,
      done,
      close,
      start: () => {
        this.measures.set(node, measure);
        return start && timed(start);
      },
      flush: flush && (() => measuredFeed(timed(flush))),
    });
    return outer;
  }

  override startFeed(node: StartNode): Feed {
    // A join that looks its keys up reads its right side many times.
    const measure = this.measures.get(node) ?? this.newMeasure(node.inputs);
    this.measures.set(node, measure);
    this.charge(measure);
    return new MeasuredFeed(super.startFeed(node), measure, this);
  }

  /** Ends the time of the node that was working, and starts that of another. */
  charge(measure: Measure | undefined): void {
    const now = performance.now();
    if (this.current !== undefined) this.current.ms += now - this.since;
    this.current = measure;
    this.since = now;
  }

  private newMeasure(pulledInputs: readonly PlanNode[]): Measure {
    const measure = { rowsOut: 0, ms: 0 };
    for (const input of pulledInputs) this.pullers.set(input, measure);
    return measure;
  }
}

class MeasuredFeed extends Relay {
  constructor(
    feed: Feed,
    private readonly measure: Measure,
    private readonly run: MeasuredRun,
    private readonly atEnd?: () => void,
  ) {
    super(feed);
  }

  override next(): unknown {
    this.run.charge(this.measure);
    return super.next();
  }

  override resume(value: unknown): unknown {
    this.run.charge(this.measure);
    return super.resume(value);
  }

  protected relay(outcome: unknown): unknown {
    if (outcome === END) this.atEnd?.();
    else this.measure.rowsOut++;
    return outcome;
  }
}
