import { cheapForm } from '../expr/origin.js';
import { usageOf } from '../expr/usage.js';
import { withInput } from '../plan/walk.js';
import { type Filter, filtersEndingIn, movedOnto, stackedOn, withRecheck } from './filter-move.js';
import { canMove } from './filter-rules.js';
import { type Rule, rule } from './rule.js';

/**
 * Lets a filter that can move on overtake pure filters that cannot, and a plain condition overtake a search.
 *
 * Safe because a row must pass them all, in whatever order. A closure must not overtake, since an earlier filter may be
 * its guard. A plain comparison of fields may, with a recheck in case it throws.
 */
export const reorderFilters: Rule = rule('reorder-filters', ['filter'], (filter, context) => {
  const { filters: ahead, input } = filtersEndingIn(filter.inputs[0]);
  const guards = ahead.filter((step) => step.op === 'filter');
  const [nearest] = guards;
  if (nearest?.predicate.kind === 'search' && usageOf(filter.predicate).runs === undefined) {
    context.rewrote({ kind: 'before-search', node: filter, other: nearest });
    const overtaken = ahead.slice(0, ahead.indexOf(nearest) + 1);
    return withRecheck(filter, context, (moved) => stackedOn(movedOnto(moved, nearest.inputs[0]), overtaken));
  }

  if (ahead.length === 0 || !canMove(withInput(filter, input), context)) return filter;

  const overtake = (moved: Filter) => stackedOn(movedOnto(moved, input), ahead);
  // A recheck drops no row, so it guards nothing.
  if (nearest === undefined) return overtake(filter);
  // These will get out of the way by themselves, and then the written order is kept.
  if (guards.some((guard) => canMove(withInput(guard, input), context))) return filter;

  const predicate = cheapForm(filter.predicate);
  if (predicate === undefined) {
    context.blocked(filter, { kind: 'may-be-guard', other: nearest });
    return filter;
  }
  context.rewrote({ kind: 'overtook', node: filter, other: nearest });
  return withRecheck(filter, context, (moved) => overtake({ ...moved, predicate }));
});
