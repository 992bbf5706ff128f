import type { CallbackText } from '../expr/expr.js';
import type { PlanNode } from './node.js';
import { foldPlan, withInputs } from './walk.js';

type Vouch = NonNullable<CallbackText['vouched']>;

/** The plan in which the calls that cannot be seen are taken to be pure, in the callbacks that pass the test. */
export function vouchFor(
  plan: PlanNode,
  isCovered: (callback: CallbackText) => boolean,
  vouched: Vouch = 'assumed',
): PlanNode {
  // Nodes are JSON data, so no operator needs to be known here.
  const marked = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map(marked);
    if (isCallback(part)) return part.vouched !== 'pure' && isCovered(part) ? { ...part, vouched } : part;
    return Object.fromEntries(Object.entries(part).map(([name, inner]) => [name, marked(inner)]));
  };
  return foldPlan<PlanNode>(plan, (node, inputs) => withInputs(marked({ ...node, inputs: [] }) as PlanNode, inputs));
}

/** What `assumePure` means: every callback is vouched for, and so is the code inside every iterator. */
export function assumingPure(plan: PlanNode): PlanNode {
  return foldPlan<PlanNode>(
    vouchFor(plan, () => true),
    (node, inputs) => (node.op === 'source' ? { ...node, vouched: true } : withInputs(node, inputs)),
  );
}

function isCallback(part: object): part is CallbackText {
  return 'source' in part && typeof part.source === 'string';
}
