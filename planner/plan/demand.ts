import { match } from 'ts-pattern';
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
  return match<PlanNode, Demand[]>(node)
    .with({ op: 'concat' }, ({ inputs }) => inputs.map(() => first))
    .with({ op: 'join' }, ({ as, rightKeys }) => {
      const isRead = as !== undefined && isDemanded(demand.reads, as);
      return [first, { reads: isRead ? 'everything' : combineUsages(rightKeys.map(usageOf)).reads, order: true }];
    })
    .otherwise(({ inputs }) => inputs.map((_input, position) => (position === 0 ? first : FULL_DEMAND)));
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
  return match(node)
    .with({ op: 'collect', collector: { name: 'count' } }, () => false)
    .with({ op: 'aggregate', keys: [] }, ({ aggregates }) => aggregates.some(({ value }) => value.name !== 'count'))
    .with({ op: 'distinct' }, () => demand.order || demand.reads !== 'nothing')
    .otherwise(() => demand.order || !(rowByRow || reorders));
}
