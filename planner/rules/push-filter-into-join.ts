import { match, P } from 'ts-pattern';
import { WHOLE_ROW } from '../expr/expr.js';
import { type Reshaping, rebase } from '../expr/rebase.js';
import { usageOf } from '../expr/usage.js';
import { isDemanded } from '../plan/demand.js';
import { factsOf } from '../plan/facts.js';
import type { JoinKind, NodeOf } from '../plan/node.js';
import { type Filter, type FilterRule, filterRule, isMove, type Move, movedBelow, withRecheck } from './filter-move.js';
import { addedWork, changingInputs, unknownFields } from './obstacles.js';
import type { Obstacle, RuleContext } from './rule.js';

type Join = NodeOf<'join'>;

const KEEPS_LEFT_ROWS: readonly JoinKind[] = ['left', 'group', 'cross'];

/** A joined row's right part is the right row itself. */
const RIGHT_SIDE: Reshaping = { origins: () => WHOLE_ROW, copiesRow: false };

/**
 * Runs a filter that reads one side of a join on that side, so that fewer rows are held or matched.
 *
 * Safe because a joined row passes exactly if the row of that side does. The predicate now also sees rows that match
 * nothing, so one that can throw gets a recheck, and a costly one stays. It must not enter a side whose absence the
 * join reports: dropping a right row of a left join would make a match look like a miss.
 */
export const pushFilterIntoJoin: FilterRule = filterRule(
  'push-filter-into-join',
  (below) => below.op === 'join',
  (filter, below, context) => {
    const join = below as Join;
    if (join.kind === 'full') {
      return {
        reason: 'A full join reports the rows that either side lacks, so neither side may lose any.',
        fix: 'If you mean to filter one side, do so before the join.',
      };
    }
    const usage = usageOf(filter.predicate);
    const readsRight = join.as !== undefined && isDemanded(usage.reads, join.as);
    const found = (readsRight ? intoRight : intoLeft)(filter, join, context);
    if (!isMove(found)) return found;
    const seesMoreRows = readsRight || !KEEPS_LEFT_ROWS.includes(join.kind);
    const unmatched = `ahead of ${context.show(join)} it would also run on the rows that the join drops`;
    return (seesMoreRows ? addedWork(usage, unmatched) : undefined) ?? changingInputs(usage, context) ?? found;
  },
);

function intoLeft(filter: Filter, join: Join, context: RuleContext): Move {
  const { reshaping } = factsOf(join);
  const predicate = reshaping ? rebase(filter.predicate, reshaping) : filter.predicate;
  return {
    description: `${context.show(filter)} reads only the left side of ${context.show(join)}, so it runs there.`,
    make: () => withRecheck(filter, context, (moved) => movedBelow(moved, join, predicate)),
  };
}

function intoRight(filter: Filter, join: Join, context: RuleContext): Move | Obstacle | undefined {
  const usage = usageOf(filter.predicate);
  return match({ kind: join.kind, reads: usage.reads })
    .with({ reads: P.string }, () => unknownFields(usage, join, undefined, context))
    .with({ reads: P.when((reads) => typeof reads !== 'string' && reads.size > 1) }, () => ({
      reason: `It reads both sides of ${context.show(join)}.`,
      fix: 'Put any part that reads one side in a filter of its own, ahead of this one.',
    }))
    .with({ kind: P.union('left', 'group') }, () => ({
      reason: `${context.show(join)} keeps left rows without a match, and dropping right rows would make more of them.`,
      fix: 'If you want matched rows only, use join(), or a where() that rejects a missing value.',
    }))
    .otherwise(() => ({
      description: `${context.show(filter)} reads only the right side of ${context.show(join)}, so it runs there.`,
      make: () =>
        withRecheck(filter, context, (moved) => movedBelow(moved, join, rebase(filter.predicate, RIGHT_SIDE), 1)),
    }));
}
