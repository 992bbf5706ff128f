import { type Reads, unionOfReads } from '../expr/reads.js';
import { combineUsages, usageOf } from '../expr/usage.js';
import { seesOrder } from './collector-facts.js';
import { couldSee, type Effects } from './effects.js';
import { factsOf } from './facts.js';
import type { PlanNode } from './node.js';
import { isPureThroughout } from './subtree-facts.js';

/** What the steps after a node need of its rows. */
export interface Demand {
  readonly reads: Reads;
  /** `false` only if every row is consumed, and in any order gives the same result. */
  readonly order: boolean;
  /** Whether they may stop pulling before the last row, as `limit` and `find` do. */
  readonly stopsEarly: boolean;
  /** Whether the node is in the part of a plan that goes to threads or a database. */
  readonly isForEngine?: boolean | undefined;
}

/** What a user who is handed the rows may need. */
export const FULL_DEMAND: Demand = { reads: 'everything', order: true, stopsEarly: true };

/** What a node needs of each of its inputs, given what is needed of it. */
export function demandsOnInputs(node: PlanNode, demand: Demand, effects: Effects): Demand[] {
  const isForEngine = demand.isForEngine || node.op === 'local';
  const first: Demand = {
    isForEngine,
    reads: readsOfFirstInput(node, demand.reads),
    order: needsOrder(node, demand, effects),
    stopsEarly: stopsEarly(node, demand),
  };
  // This runs for every node in every pass, where pattern matching took a third of the planner's time.
  if ('rightKeys' in node) {
    const isRead = node.as !== undefined && isDemanded(demand.reads, node.as);
    const ofKeys = combineUsages(node.rightKeys.map(usageOf)).reads;
    const reads = isRead ? unionOfReads(ofKeys, node.picks ? new Set(node.picks) : 'everything') : ofKeys;
    return [first, { reads, order: true, stopsEarly: false, isForEngine }];
  }
  return node.inputs.map((_input, position) =>
    position === 0 || node.op === 'concat' ? first : { ...FULL_DEMAND, isForEngine },
  );
}

/** Whether a field may be read. */
export function isDemanded(reads: Reads, name: string): boolean {
  return typeof reads === 'string' ? reads === 'everything' : reads.has(name);
}

function readsOfFirstInput(node: PlanNode, reads: Reads): Reads {
  const { usage, passesRows, copiedFrom } = factsOf(node);
  // A row with just the fields that are read would have them all enumerable.
  if (usage.spreads) return 'everything';
  if (passesRows) return unionOfReads(usage.reads, reads);
  if (copiedFrom === undefined) return usage.reads;
  const copied = typeof reads === 'string' ? reads : new Set([...reads].flatMap((name) => copiedFrom(name) ?? []));
  return unionOfReads(usage.reads, copied);
}

function needsOrder(node: PlanNode, demand: Demand, effects: Effects): boolean {
  const { usage, rowByRow, reorders } = factsOf(node);
  // Dropping a sort ahead of this step would interleave it with side effects that otherwise all come before it.
  if (usage.impurity || couldSee(usage, effects)) return true;
  // For the same reason, it could then throw before a side effect that otherwise comes first.
  const mayFail = usage.runs !== undefined || usage.reads !== 'nothing';
  if (mayFail && !node.inputs.every(isPureThroughout)) return true;
  if (node.op === 'collect') return seesOrder(node.collector);
  if (node.op === 'aggregate' && node.keys.length === 0) {
    return node.aggregates.some(({ value }) => seesOrder(value));
  }
  if (node.op === 'distinct') return demand.order || demand.reads !== 'nothing';
  return demand.order || !(rowByRow || reorders);
}

function stopsEarly(node: PlanNode, demand: Demand): boolean {
  const isSkip = node.op === 'slice' && node.end === undefined;
  const { pulls } = factsOf(node);
  return pulls === 'as pulled' || isSkip ? demand.stopsEarly : pulls === 'some';
}
