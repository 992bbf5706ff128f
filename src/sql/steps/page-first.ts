import type { SortKey } from '../../../planner/expr/expr.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { foldPlan, withInput, withInputs } from '../../../planner/plan/walk.js';

/**
 * Takes a page before a `groupJoin` instead of after it, so that only its rows' matches are grouped. That is safe since
 * the join gives each left row once and in order, unless the page is sorted by the matches. No engine does it itself.
 */
export function withPagesFirst(plan: PlanNode): PlanNode {
  return foldPlan<PlanNode>(plan, (node, inputs) => lowered(withInputs(node, inputs)));
}

function lowered(node: PlanNode): PlanNode {
  if (node.op !== 'slice' && node.op !== 'topK') return node;
  const [input] = node.inputs;
  const sort = input.op === 'sort' ? input : undefined;
  const join = sort?.inputs[0] ?? input;
  if (join.op !== 'join' || join.kind !== 'group') return node;

  const isOfLeft = ({ by }: SortKey): boolean => by.kind === 'field' && by.path.length > 0 && by.path[0] !== join.as;
  if (![...(node.op === 'topK' ? node.keys : []), ...(sort?.keys ?? [])].every(isOfLeft)) return node;
  const [left] = join.inputs;
  return withInput(join, lowered(withInput(node, sort === undefined ? left : withInput(sort, left))));
}
