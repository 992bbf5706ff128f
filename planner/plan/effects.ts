import { factsOf } from './facts.js';
import type { PlanNode } from './node.js';
import { postOrder } from './walk.js';

/** What may happen between the rows of a run, and so may change what a callback reads when it runs at another time. */
export interface Effects {
  /** Names the first cause, as a clause: "the query is iterated". Absent if nothing can happen. */
  readonly cause?: string;
  /** Whether rows themselves are seen to be changed, or may be by code that cannot be seen. */
  readonly changesRows?: 'maybe' | 'surely';
}

/**
 * The effects of a whole plan. The body of a loop over it is code that cannot be seen.
 * @example effectsOf(plan).cause // 'the query has an impure step (peek)'
 */
export function effectsOf(root: PlanNode): Effects {
  const impure = postOrder(root).filter((node) => factsOf(node).usage.impurity !== undefined);
  const changing = (level: 'maybe' | 'surely'): PlanNode | undefined =>
    impure.find((node) => factsOf(node).usage.changesRows === level);

  const changer = changing('surely');
  if (changer) return { cause: `the query has a step that may change rows (${changer.step})`, changesRows: 'surely' };
  // An engine may have been given the terminal too.
  const last = root.op === 'local' ? root.inputs[0] : root;
  if (last.op !== 'collect') return { cause: 'the query is iterated', changesRows: 'maybe' };

  const unseen = changing('maybe');
  const first = unseen ?? impure[0];
  if (first === undefined) return {};
  return { cause: `the query has an impure step (${first.step})`, ...(unseen && { changesRows: 'maybe' }) };
}
