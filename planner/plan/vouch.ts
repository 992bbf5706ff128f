import type { CallbackText } from '../expr/expr.js';
import { withCallbacks } from './callbacks.js';
import type { PlanNode } from './node.js';
import { foldPlan, withInputs } from './walk.js';

type Vouch = NonNullable<CallbackText['vouched']>;

/** The plan in which the calls that cannot be seen are taken to be pure, in the callbacks that pass the test. */
export function vouchFor(
  plan: PlanNode,
  isCovered: (callback: CallbackText) => boolean,
  vouched: Vouch = 'assumed',
): PlanNode {
  return withCallbacks(plan, (callback) =>
    callback.vouched !== 'pure' && isCovered(callback) ? { ...callback, vouched } : callback,
  );
}

/** What `assumePure` means: every callback is vouched for, and so is the code inside every iterator. */
export function assumingPure(plan: PlanNode): PlanNode {
  return foldPlan<PlanNode>(
    vouchFor(plan, () => true),
    (node, inputs) => (node.op === 'source' ? { ...node, vouched: true } : withInputs(node, inputs)),
  );
}
