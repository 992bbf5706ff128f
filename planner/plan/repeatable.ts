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

/** False for a source of any other kind, and for the step that takes the rows of threads or a database. */
export function isInMemory(node: PlanNode): boolean {
  return node.op === 'source' ? node.kind === 'array' || node.kind === 'store' : node.op !== 'local';
}
