import { WHOLE_ROW } from '../expr/expr.js';
import { type Reshaping, rebase } from '../expr/rebase.js';
import { usageOf } from '../expr/usage.js';
import { isDemanded } from '../plan/demand.js';
import { factsOf } from '../plan/facts.js';
import type { JoinKind, NodeOf } from '../plan/node.js';
import { type Filter, type FilterRule, filterRule, isMove, type Move, movedBelow, withRecheck } from './filter-move.js';
import type { Obstacle } from './notes.js';
import { addedWork, changingInputs, unknownFields } from './obstacles.js';
import type { RuleContext } from './rule.js';

type Join = NodeOf<'join' | 'asOfJoin'>;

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
  (below) => below.op === 'join' || below.op === 'asOfJoin',
  (filter, below, context) => {
    const join = below as Join;
    if (join.kind === 'full') return { kind: 'full-join' };
    const usage = usageOf(filter.predicate);
    const readsRight = join.as !== undefined && isDemanded(usage.reads, join.as);
    const found = (readsRight ? intoRight : intoLeft)(filter, join, context);
    if (!isMove(found)) return found;
    const seesMoreRows = readsRight || !KEEPS_LEFT_ROWS.includes(join.kind);
    return (
      (seesMoreRows ? addedWork(usage, 'costly-in-join', join) : undefined) ?? changingInputs(usage, context) ?? found
    );
  },
);

function intoLeft(filter: Filter, join: Join, context: RuleContext): Move {
  const { reshaping } = factsOf(join);
  const predicate = reshaping ? rebase(filter.predicate, reshaping) : filter.predicate;
  return {
    change: { kind: 'into-left', node: filter, other: join },
    make: () => withRecheck(filter, context, (moved) => movedBelow(moved, join, predicate)),
  };
}

function intoRight(filter: Filter, join: Join, context: RuleContext): Move | Obstacle | undefined {
  const usage = usageOf(filter.predicate);
  if (typeof usage.reads === 'string') return unknownFields(usage, join, undefined);
  if (usage.reads.size > 1) return { kind: 'both-sides', other: join };
  if (join.op === 'asOfJoin') return { kind: 'changes-nearest', other: join };
  if (join.kind === 'left' || join.kind === 'group') return { kind: 'keeps-unmatched', other: join };
  return {
    change: { kind: 'into-right', node: filter, other: join },
    make: () =>
      withRecheck(filter, context, (moved) => movedBelow(moved, join, rebase(filter.predicate, RIGHT_SIDE), 1)),
  };
}
