import { factsOf } from './facts.js';
import type { PlanNode } from './node.js';
import { foldPlan } from './walk.js';

const pure = new WeakMap<PlanNode, boolean>();
const stable = new WeakMap<PlanNode, boolean>();

/**
 * Whether no step up to and including this one is impure, so that none needs to run at all.
 * @example isPureThroughout(filter.inputs[0])
 */
export function isPureThroughout(root: PlanNode): boolean {
  return foldPlan(root, (node, inputs) => !factsOf(node).usage.impurity && !inputs.includes(false), pure);
}

/**
 * Whether a node's rows stay as they are after the next pull. A user's iterator may reuse one object for every row,
 * and even a copy of such a row may share an inner object that is reused.
 * @example hasStableRows(map.inputs[0])
 */
export function hasStableRows(root: PlanNode): boolean {
  return foldPlan(root, (node, inputs) => !factsOf(node).foreignRows && !inputs.includes(false), stable);
}
