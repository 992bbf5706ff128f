import { factsOf } from './facts.js';
import type { PlanNode } from './node.js';
import { postOrder } from './walk.js';

/** What may happen between the rows of a run, and so may change what a callback reads when it runs at another time. */
export interface Effects {
  /** Names the first cause, as a clause: "the query is iterated". Absent if nothing can happen. */
  readonly cause?: string;
  /** Whether rows themselves may be changed, so that even a field can have another value at another time. */
  readonly changesRows?: boolean;
}

/**
 * The effects of a whole plan. The body of a loop over it is code that cannot be seen.
 * @example effectsOf(plan).cause // 'the query has an impure step (peek)'
 */
export function effectsOf(root: PlanNode): Effects {
  // An engine may have been given the terminal too.
  const last = root.op === 'local' ? root.inputs[0] : root;
  if (last.op !== 'collect') return { cause: 'the query is iterated', changesRows: true };

  const impure = postOrder(root).filter((node) => factsOf(node).usage.impurity !== undefined);
  const changer = impure.find((node) => factsOf(node).usage.changesRows);
  const step = (changer ?? impure[0])?.step;
  return step === undefined
    ? {}
    : { cause: `the query has an impure step (${step})`, changesRows: changer !== undefined };
}
