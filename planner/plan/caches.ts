// A query that is used twice stands in its plan twice. The `cache` nodes on top of its copies have one `id`.
import type { NodeOf, PlanNode } from './node.js';
import { walkTree } from './walk.js';

export type Cache = NodeOf<'cache'>;

/** The nodes that may run, each before its inputs. Of the copies below one cache, that is only the first. */
export function runningNodes(root: PlanNode): PlanNode[] {
  const nodes: PlanNode[] = [];
  const entered = new Set<number>();
  const enter = (node: PlanNode): readonly PlanNode[] => {
    nodes.push(node);
    if (node.op !== 'cache' || node.id === undefined) return node.inputs;
    if (entered.has(node.id)) return [];
    entered.add(node.id);
    return node.inputs;
  };
  walkTree<PlanNode, void>(root, enter, () => {});
  return nodes;
}

/** The uses of each cache, by its id. */
export function usesOfCaches(nodes: readonly PlanNode[]): Map<number | undefined, Cache[]> {
  const uses = new Map<number | undefined, Cache[]>();
  for (const node of nodes) {
    if (node.op !== 'cache') continue;
    const others = uses.get(node.id);
    if (others === undefined) uses.set(node.id, [node]);
    else others.push(node);
  }
  return uses;
}
