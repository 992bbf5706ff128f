// What is known of every run of a plan.
import { effectsOf } from './effects.js';
import type { PlanNode } from './node.js';
import { hasStableRows } from './subtree-facts.js';
import { postOrder } from './walk.js';

/**
 * Whether nobody could tell that a plan has run twice: it has no effects, and reads only arrays, ranges and in-memory
 * tables, in this thread. A file may be a stream, which can be read only once.
 */
export function isRepeatable(plan: PlanNode): boolean {
  return effectsOf(plan).cause === undefined && hasStableRows(plan) && postOrder(plan).every(isInMemory);
}

/** Whether a run may wait, so that code outside the query runs in the middle of it. */
export function mayWait(plan: PlanNode): boolean {
  const isSync = (node: PlanNode): boolean => isInMemory(node) || (node.op === 'source' && node.kind === 'iterable');
  return postOrder(plan).some((node) => node.op === 'mapAsync' || !isSync(node));
}

/** False for a source of any other kind, and for the step that takes the rows of threads or a database. */
function isInMemory(node: PlanNode): boolean {
  return node.op === 'source' ? node.kind === 'array' || node.kind === 'store' : node.op !== 'local';
}
