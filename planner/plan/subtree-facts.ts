import { factsOf } from './facts.js';
import type { PlanNode } from './node.js';
import { foldPlan } from './walk.js';

const pure = new WeakMap<PlanNode, boolean>();
const objects = new WeakMap<PlanNode, boolean>();
const plain = new WeakMap<PlanNode, boolean>();
const stable = new WeakMap<PlanNode, boolean>();

/** Whether no step up to and including this one is impure, so that none needs to run at all. */
export function isPureThroughout(root: PlanNode): boolean {
  return foldPlan(root, (node, inputs) => !factsOf(node).usage.impurity && !inputs.includes(false), pure);
}

/**
 * Whether a node's rows stay as they are after the next pull. A user's iterator may reuse one object for every row,
 * and even a copy of such a row may share an inner object that is reused.
 */
export function hasStableRows(root: PlanNode): boolean {
  return foldPlan(root, (node, inputs) => !factsOf(node).foreignRows && !inputs.includes(false), stable);
}

/** Whether every row of a node is an object, so that reading a field of it cannot throw. */
export function givesObjects(root: PlanNode): boolean {
  const gives = (node: PlanNode, inputs: boolean[]): boolean => {
    const { reshaping, passesRows } = factsOf(node);
    if (passesRows) return node.op === 'concat' ? !inputs.includes(false) : inputs[0] === true;
    return reshaping !== undefined || 'aggregates' in node || (node.op === 'source' && node.kind === 'table');
  };
  return foldPlan(root, gives, objects);
}

/** Whether every row of a node is a plain object that the query made, so that equal rows have equal fields. */
export function givesPlainRows(root: PlanNode): boolean {
  const gives = (node: PlanNode, inputs: boolean[]): boolean => {
    const { reshaping, passesRows } = factsOf(node);
    if (passesRows || reshaping?.copiesRow) return node.op === 'concat' ? !inputs.includes(false) : inputs[0] === true;
    return reshaping !== undefined || 'aggregates' in node || (node.op === 'source' && node.kind === 'table');
  };
  return hasStableRows(root) && foldPlan(root, gives, plain);
}
