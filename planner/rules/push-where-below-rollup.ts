import { fieldTestsOf, isSameField, verdictOf } from '../expr/conditions.js';
import { type Expr, field } from '../expr/expr.js';
import { cheapForm } from '../expr/origin.js';
import { argument } from '../expr/param.js';
import { rebase } from '../expr/rebase.js';
import { usageOf } from '../expr/usage.js';
import type { NodeOf } from '../plan/node.js';
import { type FilterRule, filterRule, movedBelow, withRecheckIfSeen } from './filter-move.js';
import { changingInputs } from './obstacles.js';

/**
 * Runs a `where` on the keys before a `rollup`, which then leaves out the levels that lack one of those keys.
 *
 * Safe because the `where` rejects every row of those levels, and at the others it keeps or drops whole groups. It must
 * not move if a subtotal could pass it, as with `'!='`: a subtotal also counts the rows that the `where` rejects.
 */
export const pushWhereBelowRollup: FilterRule = filterRule(
  'push-where-below-rollup',
  (below) => below.op === 'rollup',
  (filter, below, context) => {
    const rollup = below as NodeOf<'rollup'>;
    const { predicate } = filter;
    const placeOf = (subject: Expr): number => rollup.keys.findIndex(({ name }) => isSameField(subject, field(name)));
    const places = fieldTestsOf(predicate)?.map(({ subject }) => placeOf(subject)) ?? [];
    const finest = Math.max(-1, ...places);
    if (finest < 0) return undefined;

    const origins = new Map(rollup.keys.map(({ name, value }) => [name, cheapForm(value)]));
    const cheapKeys = [...origins.values()];
    if (places.some((place) => cheapKeys[place] === undefined)) return { kind: 'not-keys', other: rollup };

    const verdictOnSubtotals = (): boolean | undefined =>
      context.decide((args, passes) =>
        verdictOf(predicate, (leaf) =>
          leaf.kind === 'test' && placeOf(leaf.subject) === finest
            ? passes(undefined, leaf.operator, argument(leaf.operand, args))
            : undefined,
        ),
      );
    if (rollup.lowest <= finest && verdictOnSubtotals() !== false) return { kind: 'changes-subtotals', other: rollup };

    const onInput = rebase(predicate, { origins: (name) => origins.get(name), copiesRow: false });
    const narrowed = { ...rollup, lowest: Math.max(rollup.lowest, finest + 1) };
    return (
      changingInputs(usageOf(predicate), context) ?? {
        change: { kind: 'below-keys', node: filter, other: rollup },
        make: () => withRecheckIfSeen(filter, context, (moved) => movedBelow(moved, narrowed, onInput)),
      }
    );
  },
);
