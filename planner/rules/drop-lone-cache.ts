import { runningNodes, usesOfCaches } from '../plan/caches.js';
import type { PlanNode } from '../plan/node.js';
import { foldPlan, withInputs } from '../plan/walk.js';
import { withCacheIds } from './identify-caches.js';
import type { Rule, RuleContext } from './rule.js';

/**
 * Drops a `cache()` that the query uses once, so that it holds no rows and other rules can pass it.
 *
 * Safe because one use pulls each row once anyway. It must see the whole plan, to know that there is no other use.
 */
export const dropLoneCache: Rule = {
  name: 'drop-lone-cache',
  apply: (node, context) => (context.isRoot ? withoutLoneCaches(node, context) : node),
};

export function withoutLoneCaches(given: PlanNode, context: RuleContext): PlanNode {
  const root = withCacheIds(given, context);
  const uses = usesOfCaches(runningNodes(root));
  if (uses.size === 0) return root;
  return foldPlan<PlanNode>(root, (node, inputs) => {
    if (node.op !== 'cache' || (uses.get(node.id)?.length ?? 0) > 1) return withInputs(node, inputs);
    if (uses.get(node.id)?.[0] === node) context.rewrote({ kind: 'cache-dropped', node });
    return inputs[0] as PlanNode;
  });
}
