import { combineUsages, type Reads, unionOfReads, usageOf } from '../expr/usage.js';
import type { Effects } from './effects.js';
import { factsOf } from './facts.js';
import type { PlanNode } from './node.js';

/** What the steps after a node need of its rows. */
export interface Demand {
  readonly reads: Reads;
  /** `false` only if every row is consumed, and in any order gives the same result. */
  readonly order: boolean;
}

/** What a user who is handed the rows may need. */
export const FULL_DEMAND: Demand = { reads: 'everything', order: true };

/**
 * What a node needs of each of its inputs, given what is needed of it.
 * @example demandsOnInputs(count, FULL_DEMAND, {}) // [{ reads: 'nothing', order: false }]
 */
export function demandsOnInputs(node: PlanNode, demand: Demand, effects: Effects): Demand[] {
  const first: Demand = { reads: readsOfFirstInput(node, demand.reads), order: needsOrder(node, demand, effects) };
  // This runs for every node in every pass, where pattern matching took a third of the planner's time.
  if (node.op === 'join') {
    const isRead = node.as !== undefined && isDemanded(demand.reads, node.as);
    return [first, { reads: isRead ? 'everything' : combineUsages(node.rightKeys.map(usageOf)).reads, order: true }];
  }
  return node.inputs.map((_input, position) => (position === 0 || node.op === 'concat' ? first : FULL_DEMAND));
}

/**
 * Whether a field may be read.
 * @example isDemanded(new Set(['a']), 'b') // false
 */
export function isDemanded(reads: Reads, name: string): boolean {
  return typeof reads === 'string' ? reads === 'everything' : reads.has(name);
}

function readsOfFirstInput(node: PlanNode, reads: Reads): Reads {
  const { usage, passesRows, copiedFrom } = factsOf(node);
  if (passesRows) return unionOfReads(usage.reads, reads);
  if (copiedFrom === undefined) return usage.reads;
  const copied = typeof reads === 'string' ? reads : new Set([...reads].flatMap((name) => copiedFrom(name) ?? []));
  return unionOfReads(usage.reads, copied);
}

function needsOrder(node: PlanNode, demand: Demand, effects: Effects): boolean {
  const { usage, rowByRow, reorders } = factsOf(node);
  // Without a sort ahead of it, a step would run between the effects that it now runs after.
  const seesEffects = effects.cause !== undefined && (usage.runs === 'closure' || effects.changesRows);
  if (usage.impurity || seesEffects) return true;
  if (node.op === 'collect') return node.collector.name !== 'count';
  if (node.op === 'aggregate' && node.keys.length === 0)
    return node.aggregates.some(({ value }) => value.name !== 'count');
  if (node.op === 'distinct') return demand.order || demand.reads !== 'nothing';
  return demand.order || !(rowByRow || reorders);
}
