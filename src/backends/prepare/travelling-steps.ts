import type { PlanNode } from '../../../planner/plan/node.js';
import { chainOf } from '../../../planner/plan/walk.js';

/**
 * The steps of a written plan that are sure to go to a database or to threads.
 */
export function travellingSteps(root: PlanNode): Set<PlanNode> {
  const steps = new Set<PlanNode>();
  const chains = [{ last: root, isInput: false }];
  // The loop also visits what it appends.
  for (const { last, isInput } of chains) {
    const chain = chainOf(last);
    let travels =
      isInput || chain.some((node) => node.op === 'parallel' || (node.op === 'source' && node.kind === 'table'));
    for (const node of chain) {
      if (node.op === 'local') travels = false;
      if (travels) steps.add(node);
      for (const input of node.inputs.slice(1)) chains.push({ last: input, isInput: travels });
    }
  }
  // A terminal that is refused runs here. Amid effects only threads could take one, and they need no proof of its helpers.
  if (root.op === 'collect') for (const node of chainOf(root)) if (node.step === root.step) steps.delete(node);
  return steps;
}
