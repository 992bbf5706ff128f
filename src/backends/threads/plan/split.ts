import { WHOLE_ROW } from '../../../../planner/expr/expr.js';
import { factsOf } from '../../../../planner/plan/facts.js';
import type { PlanNode } from '../../../../planner/plan/node.js';
import { valuesOf } from '../../../../planner/plan/node-values.js';
import { chainOf, foldPlan, postOrder, withInput, withInputs } from '../../../../planner/plan/walk.js';
import { refusalOf } from '../check/steps.js';
import { loadingSource, workersSource } from './sources.js';
import { type FoldNode, partialStepOf, runsOnParts, type Stage, type Surroundings } from './stage.js';

/** Each stage copies its rows twice, and nests inside the next. */
const MAX_STAGES = 8;

const UNREAD_FLAG = -1;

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
  const [source, ...steps] = chainOf(root).map((node) => withSecondInputsSplit(node, context));
  // A second input may hold steps that another engine left for this thread, which nobody has checked.
  const travels = (node: PlanNode): boolean => isMain || refusalOf(node, context.args) === undefined;
  let plan = source as PlanNode;
  let stages = 0;
  for (const [position, { apart, last }] of segmentsOf(steps, travels).entries()) {
    const partial = last !== undefined && travels(last) ? partialStepOf(last) : undefined;
    const workerSteps = partial === undefined ? apart : [...apart, partial];
    const isAtSource = isMain && position === 0;
    const usesWorkers = stages < MAX_STAGES && workerSteps.some(isAtSource ? isWork : callsClosure);
    const isMerged = usesWorkers && partial !== undefined && factsOf(partial).onParts === 'merged';

    if (usesWorkers) {
      const fold = isMerged ? (last as FoldNode) : undefined;
      plan = workersSource({ ...context, input: plan, steps: workerSteps, fold });
      stages++;
    } else {
      for (const step of apart) plan = withInput(step, plan);
    }
    // A merged fold is finished inside its source.
    if (last !== undefined && !isMerged) plan = withInput(last, plan);
  }
  return plan;
}

function withSecondInputsSplit(node: PlanNode, context: Context): PlanNode {
  const inputs = node.inputs.map((input, position) => (position === 0 ? input : splitChain(input, context, false)));
  return withInputs(node, inputs);
}

/** Steps that workers can run on each part, and the step after them, which they cannot. It may become a stage. */
interface Segment {
  readonly apart: readonly PlanNode[];
  readonly last: PlanNode | undefined;
}

function segmentsOf(steps: readonly PlanNode[], travels: (node: PlanNode) => boolean): Segment[] {
  const segments: Segment[] = [];
  let apart: PlanNode[] = [];
  for (const step of steps) {
    if (runsOnParts(step) && travels(step)) {
      apart.push(step);
    } else {
      segments.push({ apart, last: step });
      apart = [];
    }
  }
  return [...segments, { apart, last: undefined }];
}

/** A limit alone is no reason to send rows to the workers. */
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
 * A moved filter sets a flag if it throws, and its recheck is skipped while the flag is clear. Copies of one filter share
 * a flag, but threads do not, so a copy here could leave it clear though one on a worker threw. Such copies get a flag
 * that nobody reads, and their recheck then always runs.
 */
function withSharedFlagsUnset(region: PlanNode): PlanNode {
  const flags = postOrder(region).flatMap((node) => (node.op === 'filter' ? (node.errorFlag ?? []) : []));
  const shared = new Set(flags.filter((flag, position) => flags.indexOf(flag) !== position));
  if (shared.size === 0) return region;
  return foldPlan<PlanNode>(region, (node, inputs) => {
    const isShared = node.op === 'filter' && node.errorFlag !== undefined && shared.has(node.errorFlag);
    return withInputs(isShared ? { ...node, errorFlag: UNREAD_FLAG } : node, inputs);
  });
}
