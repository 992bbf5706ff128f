import { type Reads, unionOfReads } from '../expr/reads.js';
import { type Demand, demandsOnInputs } from '../plan/demand.js';
import type { PlanNode } from '../plan/node.js';
import { foldPlan, postOrder, walkTree, withInputs } from '../plan/walk.js';
import { withCacheIds } from './identify-caches.js';
import type { Rule, RuleContext } from './rule.js';

/**
 * Tells the steps below a cache which fields its uses read between them, so that they can leave out the others.
 *
 * Safe because each copy is told the same, and so serves every use. It must see the whole plan, to know them all.
 */
export const mergeCacheDemand: Rule = {
  name: 'merge-cache-demand',
  apply(given, context) {
    if (!context.isRoot || !postOrder(given).some(({ op }) => op === 'cache')) return given;
    const root = withCacheIds(given, context);
    const demanded = readsByCache(root, context);
    const told = new Set<number | undefined>();
    return foldPlan<PlanNode>(root, (node, inputs) => {
      const reads = node.op === 'cache' ? demanded.get(node.id) : undefined;
      if (node.op !== 'cache' || reads === undefined || reads === 'everything') return withInputs(node, inputs);
      const names = reads === 'nothing' ? [] : [...reads];
      if (node.reads !== undefined && node.reads.length <= names.length) return withInputs(node, inputs);
      if (!told.has(node.id)) context.rewrote({ kind: 'columns-kept', node, names });
      told.add(node.id);
      return withInputs({ ...node, reads: names }, inputs);
    });
  },
};

function readsByCache(root: PlanNode, context: RuleContext): Map<number | undefined, Reads> {
  const reads = new Map<number | undefined, Reads>();
  const enter = ([node, demand]: readonly [PlanNode, Demand]) => {
    if (node.op === 'cache') reads.set(node.id, unionOfReads(reads.get(node.id) ?? 'nothing', demand.reads));
    const demands = demandsOnInputs(node, demand, context.effects);
    return node.inputs.map((input, position) => [input, demands[position] as Demand] as const);
  };
  walkTree<readonly [PlanNode, Demand], void>([root, context.demand], enter, () => {});
  return reads;
}
