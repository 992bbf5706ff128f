import { WHOLE_ROW } from '../../../../planner/expr/expr.js';
import { factsOf } from '../../../../planner/plan/facts.js';
import type { PlanNode } from '../../../../planner/plan/node.js';
import { valuesOf } from '../../../../planner/plan/node-values.js';
import { chainOf, foldPlan, postOrder, withInput, withInputs } from '../../../../planner/plan/walk.js';
import { refusalOf } from '../check/steps.js';
import { loadingSource, workersSource } from './sources.js';
import { type FoldNode, runsOnParts, type Stage, type Surroundings, shareOf } from './stage.js';

/** Each stage copies its rows twice, and nests inside the next. */
const MAX_STAGES = 8;

interface Context extends Surroundings, Pick<Stage, 'mayStopEarly'> {}

/** Turns a region into a plan for this thread, in which a source stands for each stage that workers run. */
export function splitRegion(region: PlanNode, surroundings: Surroundings): PlanNode {
  const givesValue = region.op === 'collect';
  const mayStopEarly = !givesValue || postOrder(region).some((node) => factsOf(node).pulls === 'some');
  const plan = splitChain(withSharedFlagsUnset(region), { ...surroundings, mayStopEarly }, true);
  const callsImported = postOrder(plan).some((node) => valuesOf(node).some(({ callback }) => callback?.imported));
  const loaded = callsImported ? loadingSource(plan, surroundings) : plan;
  return givesValue && loaded.op !== 'collect' ? onlyRowOf(loaded) : loaded;
}

function splitChain(root: PlanNode, context: Context, isMain: boolean): PlanNode {
  const chain = chainOf(root).map((node) =>
    withInputs(
      node,
      node.inputs.map((input, position) => (position === 0 ? input : splitChain(input, context, false))),
    ),
  );
  // A second input may hold steps that another engine left for this thread, which nobody has checked.
  const travels = (node: PlanNode): boolean => isMain || refusalOf(node, context.args) === undefined;
  let plan = chain[0] as PlanNode;
  let stages = 0;
  for (let position = 1; position < chain.length; ) {
    const input = plan;
    const isAtSource = isMain && position === 1;
    const steps: PlanNode[] = [];
    let next = chain[position++];
    for (; next !== undefined && runsOnParts(next) && travels(next); next = chain[position++]) steps.push(next);

    const share = next !== undefined && travels(next) ? shareOf(next) : undefined;
    const workerSteps = share === undefined ? steps : [...steps, share];
    if (stages < MAX_STAGES && workerSteps.some(isAtSource ? isWork : callsClosure)) {
      const fold = share !== undefined && factsOf(share).onParts === 'merged' ? (next as FoldNode) : undefined;
      plan = workersSource({ ...context, input, steps: workerSteps, fold });
      stages++;
      if (fold !== undefined) continue;
    } else {
      for (const step of steps) plan = withInput(step, plan);
    }
    if (next !== undefined) plan = withInput(next, plan);
  }
  return plan;
}

function isWork(node: PlanNode): boolean {
  return node.op !== 'slice';
}

/** Rows that are already in this thread are copied out again only for the user's own code, whose cost is unknown. */
function callsClosure(node: PlanNode): boolean {
  return node.op !== 'recheck' && factsOf(node).usage.runs === 'closure';
}

/** The terminal for a source whose one row is the region's value. */
function onlyRowOf(source: PlanNode): PlanNode {
  return { op: 'collect', step: 'result', collector: { name: 'last', of: WHOLE_ROW }, inputs: [source] };
}

/**
 * Copies of a moved filter share a flag. One that never throws here would vouch for another on a worker, so all of them
 * are given a flag that nobody reads, and their recheck always runs.
 */
function withSharedFlagsUnset(region: PlanNode): PlanNode {
  const flags = postOrder(region).flatMap((node) => (node.op === 'filter' ? (node.errorFlag ?? []) : []));
  const seen = new Set<number>();
  const shared = new Set(flags.filter((flag) => seen.has(flag) || !seen.add(flag)));
  if (shared.size === 0) return region;
  return foldPlan<PlanNode>(region, (node, inputs) => {
    const isShared = node.op === 'filter' && node.errorFlag !== undefined && shared.has(node.errorFlag);
    return withInputs(isShared ? { ...node, errorFlag: UNREAD_FLAG } : node, inputs);
  });
}

const UNREAD_FLAG = -1;
