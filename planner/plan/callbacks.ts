import type { CallbackText } from '../expr/expr.js';
import type { PlanNode } from './node.js';
import { foldPlan, withInputs } from './walk.js';

/** A copy of a plan with each callback replaced. Nodes are JSON data, so no operator needs to be known here. */
export function withCallbacks(plan: PlanNode, replace: (callback: CallbackText) => CallbackText): PlanNode {
  const copyOf = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map(copyOf);
    if (isCallback(part)) return replace(part);
    return Object.fromEntries(Object.entries(part).map(([name, inner]) => [name, copyOf(inner)]));
  };
  return foldPlan<PlanNode>(plan, (node, inputs) => withInputs(copyOf({ ...node, inputs: [] }) as PlanNode, inputs));
}

export function isCallback(part: object): part is CallbackText {
  return 'source' in part && typeof part.source === 'string';
}
