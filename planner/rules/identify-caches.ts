import { type Args, argument, type Param } from '../expr/param.js';
import type { PlanNode } from '../plan/node.js';
import { foldPlan, postOrder, withInputs } from '../plan/walk.js';
import type { RuleContext } from './rule.js';

/** Gives the `cache` nodes that come from one call of `cache()` one id. A query's shape does not tell which those are. */
export function withCacheIds(root: PlanNode, context: RuleContext): PlanNode {
  const tokens = postOrder(root).flatMap((node) => (node.op === 'cache' && node.token ? [node.token] : []));
  if (tokens.length === 0) return root;

  // For each token, the first that is the same object. Its place among the arguments serves as the id.
  let firsts: number[] | undefined;
  context.decide((args) => {
    const found = firstsOf(tokens, args);
    firsts ??= found;
    return found.join();
  });
  const ids = new Map(tokens.map(({ param }, position) => [param, firsts?.[position]]));
  return foldPlan<PlanNode>(root, (node, inputs) => {
    if (node.op !== 'cache' || node.token === undefined) return withInputs(node, inputs);
    return { op: 'cache', step: node.step, id: ids.get(node.token.param) as number, inputs: [inputs[0] as PlanNode] };
  });
}

function firstsOf(tokens: readonly Param[], args: Args): number[] {
  const firsts = new Map<unknown, number>();
  return tokens.map((token) => {
    const value = argument(token, args);
    if (!firsts.has(value)) firsts.set(value, token.param);
    return firsts.get(value) as number;
  });
}
