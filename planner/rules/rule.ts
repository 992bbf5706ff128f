import type { TestOperator } from '../expr/expr.js';
import type { Args, Param } from '../expr/param.js';
import type { Demand } from '../plan/demand.js';
import type { Effects } from '../plan/effects.js';
import type { NodeOf, Op, PlanNode } from '../plan/node.js';
import type { Change, Obstacle } from './notes.js';

/** One rewrite. It must be sound alone, and in any order with the others. */
export interface Rule {
  readonly name: string;
  /** Gives the node that replaces this one. The same node back means unchanged. */
  apply(node: PlanNode, context: RuleContext): PlanNode;
}

/** The meaning of `where`, which the planner borrows so that it is defined only once. */
export type Passes = (value: unknown, operator: TestOperator, operand: unknown) => boolean;

/** What a rule may ask and tell. It sees values only through `decide` and `derive`, so that its plan can be cached. */
export interface RuleContext {
  /** What the steps after the node need of it. */
  readonly demand: Demand;
  readonly effects: Effects;
  /** Whether a run that fails can be made again, as written. */
  readonly isRepeatable: boolean;
  /** Whether code outside the query may run in the middle of a run. */
  readonly mayWait: boolean;
  /** Whether the node is the whole plan. */
  readonly isRoot: boolean;
  /** Answers a question about the run's values. A later run shares the plan only if it gets the same answer. */
  decide<Answer extends boolean | string | undefined>(question: (args: Args, passes: Passes) => Answer): Answer;
  /** A param whose value each run computes from its other values. */
  derive(compute: (args: Args) => unknown): Param;
  isDerived(param: Param): boolean;
  /** A new flag for a moved filter and its recheck. */
  newErrorFlag(): number;
  /** Records what the rule did. */
  rewrote(change: Change): void;
  /** Records why the rule left a node alone. */
  blocked(node: PlanNode, obstacle: Obstacle): void;
}

/** Makes a rule that looks at the nodes of some operations. */
export function rule<Name extends Op>(
  name: string,
  ops: readonly Name[],
  rewrite: (node: NodeOf<Name>, context: RuleContext) => PlanNode,
): Rule {
  return {
    name,
    apply: (node, context) => (ops.includes(node.op as Name) ? rewrite(node as NodeOf<Name>, context) : node),
  };
}
