import { type Filter, type FilterRule, isMove } from './filter-move.js';
import { makeJoinInner } from './make-join-inner.js';
import { pushFilterBelowMap } from './push-filter-below-map.js';
import { pushFilterBelowSort } from './push-filter-below-sort.js';
import { pushFilterIntoConcat } from './push-filter-into-concat.js';
import { pushFilterIntoJoin } from './push-filter-into-join.js';
import { pushWhereBelowKeys } from './push-where-below-keys.js';
import type { RuleContext } from './rule.js';

/** Every way for a filter past the step below it. */
export const FILTER_RULES: readonly FilterRule[] = [
  pushFilterBelowMap,
  pushFilterBelowSort,
  pushFilterIntoConcat,
  makeJoinInner,
  pushFilterIntoJoin,
  pushWhereBelowKeys,
];

/**
 * Whether a filter can get past the step below it. Rules that only prepare a move ask this first.
 * @example canMove({ ...filter, predicate: part }, context)
 */
export function canMove(filter: Filter, context: RuleContext): boolean {
  return FILTER_RULES.some((candidate) => isMove(candidate.find(filter, context)));
}
