import { type Filter, type FilterRule, isMove } from './filter-move.js';
import { whenProvided } from './provided.js';
import { pushFilterBelowMap } from './push-filter-below-map.js';
import { pushFilterBelowSort } from './push-filter-below-sort.js';
import type { RuleContext } from './rule.js';

/** Every way for a filter past the step below it. */
export const FILTER_RULES: readonly FilterRule[] = [
  pushFilterBelowMap,
  pushFilterBelowSort,
  whenProvided('push-filter-into-concat'),
  whenProvided('make-join-inner'),
  whenProvided('push-filter-into-join'),
  whenProvided('push-where-below-keys'),
  whenProvided('push-where-below-rollup'),
  whenProvided('push-filter-below-unpivot'),
];

/** Whether a filter can get past the step below it. Rules that only prepare a move ask this first. */
export function canMove(filter: Filter, context: RuleContext): boolean {
  return FILTER_RULES.some((candidate) => isMove(candidate.find(filter, context)));
}
