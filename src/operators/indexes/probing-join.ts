import type { Expr } from '../../../planner/expr/expr.js';
import type { Args } from '../../../planner/expr/param.js';
import type { Probe } from '../../../planner/plan/lookup.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { evaluator } from '../../expressions/evaluate.js';
import { AGAIN, END, type Feed, Relay } from '../../feeds/feed.js';
import type { Joining } from '../left-first.js';
import { asFeed, operator, type RowOperator } from '../operator.js';
import { Prober } from './prober.js';

/** A join that reads from its right side only the rows that the key of a left row may match. */
export function probingJoin(node: NodeOf<'join'>, args: Args, { readRight, join }: Joining): RowOperator {
  const prober = new Prober(node.probe as Probe, args);
  const keyOf = evaluator(node.leftKeys[0] as Expr, args);
  const push = (row: unknown): unknown => {
    const key = keyOf(row);
    return prober.listsRowsFor(key) ? new AfterReading(readRight(), () => join(row, [key])) : join(row, [key]);
  };
  return operator(push, { expands: true });
}

/** Pulls a feed that gives no rows to its end, and then gives what a `push` answers. */
class AfterReading extends Relay {
  constructor(
    reading: Feed,
    private push: (() => unknown) | undefined,
  ) {
    super(reading);
  }

  protected relay(outcome: unknown): unknown {
    if (outcome !== END || this.push === undefined) return outcome;
    const answer = this.push();
    this.push = undefined;
    this.inner = asFeed(answer);
    return AGAIN;
  }
}
