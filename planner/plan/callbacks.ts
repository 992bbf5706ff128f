import type { CallbackText } from '../expr/expr.js';
import type { PlanNode } from './node.js';
import { foldPlan, withInputs } from './walk.js';

/** A copy of a plan with each callback replaced. Nodes are JSON data, so no operator needs to be known here. */
export function withCallbacks(
  plan: PlanNode,
  replace: (callback: CallbackText, node: PlanNode) => CallbackText,
): PlanNode {
  const copyOf = (part: unknown, node: PlanNode): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map((item) => copyOf(item, node));
    if (isCallback(part)) return replace(part, node);
    return Object.fromEntries(Object.entries(part).map(([name, inner]) => [name, copyOf(inner, node)]));
  };
  return foldPlan<PlanNode>(plan, (node, inputs) =>
    withInputs(copyOf({ ...node, inputs: [] }, node) as PlanNode, inputs),
  );
}

export function isCallback(part: object): part is CallbackText {
  return 'source' in part && typeof part.source === 'string';
}
