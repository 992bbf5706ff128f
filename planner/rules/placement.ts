import type { PlanNode } from '../plan/node.js';
import { chainOf } from '../plan/walk.js';

/** Whether a step is part of a table's statement. */
export function isInDatabase(node: PlanNode): boolean {
  const [source, ...steps] = chainOf(node);
  return source?.op === 'source' && source.kind === 'table' && !steps.some(({ op }) => op === 'local');
}
