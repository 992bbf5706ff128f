import { fieldTestsOf, isWithin, verdictOf } from '../expr/conditions.js';
import { field } from '../expr/expr.js';
import { argument } from '../expr/param.js';
import type { NodeOf } from '../plan/node.js';
import { withInput } from '../plan/walk.js';
import { type FilterRule, filterRule } from './filter-move.js';

/**
 * Turns a left join into an inner one when a `where` after it rejects every row without a match. The `where` can then
 * move into the right side.
 *
 * Safe because only rows that the `where` would drop go missing. It must not fire for a condition that a missing value
 * can pass, such as `'!='` or `'='` with `null`.
 */
export const makeJoinInner: FilterRule = filterRule(
  'make-join-inner',
  (below) => below.op === 'join' && below.kind === 'left',
  (filter, below, context) => {
    const join = below as NodeOf<'join'>;
    const right = field(join.as as string);
    if (!fieldTestsOf(filter.predicate)?.some(({ subject }) => isWithin(subject, right))) return undefined;

    const verdictWithoutMatch = context.decide((args, passes) =>
      verdictOf(filter.predicate, (leaf) =>
        leaf.kind === 'test' && isWithin(leaf.subject, right)
          ? passes(undefined, leaf.operator, argument(leaf.operand, args))
          : undefined,
      ),
    );
    if (verdictWithoutMatch !== false) return undefined;
    return {
      change: { kind: 'join-made-inner', node: join, other: filter },
      make: () => withInput(filter, { ...join, kind: 'inner', step: 'join' }),
    };
  },
);
