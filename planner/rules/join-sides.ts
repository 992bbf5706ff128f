import { type Expr, WHOLE_ROW } from '../expr/expr.js';
import { type Reshaping, rebase } from '../expr/rebase.js';
import type { PlanTerm } from '../expr/self-contained.js';
import { usageOf } from '../expr/usage.js';
import { factsOf } from '../plan/facts.js';
import type { JoinKind, NodeOf } from '../plan/node.js';

/** The position of an input of a join. */
export type Side = 0 | 1;

type Join = NodeOf<'join'>;

/** The joins whose result does not show unmatched rows of the right side, and of the left. */
export const DROPS_UNMATCHED_RIGHT: readonly JoinKind[] = ['inner', 'left', 'group', 'semi', 'anti'];
export const DROPS_UNMATCHED_LEFT: readonly JoinKind[] = ['inner', 'semi'];

/** The one side of a join that an expression on its rows reads, if there is one. */
export function sideOf(expr: Expr, { as }: Join): Side | undefined {
  const { reads } = usageOf(expr);
  if (typeof reads === 'string' || reads.size === 0 || as === undefined) return undefined;
  if (!reads.has(as)) return 0;
  return reads.size === 1 ? 1 : undefined;
}

/** An expression on a join's rows that reads one side, as one on the rows of that side. */
export function onSide(expr: Expr, join: Join, side: Side): Expr {
  if (side === 0) return rebase(expr, factsOf(join).reshaping as Reshaping);
  // Without a stand-in it is still known which fields are read, so that it can move on.
  if (expr.kind === 'term') return { kind: 'term', term: withoutFirstStep(expr.term) as PlanTerm };
  if (expr.kind === 'not') return { kind: 'not', part: onSide(expr.part, join, side) };
  return rebase(expr, { origins: () => WHOLE_ROW, copiesRow: false });
}

/** Turns each `row.name` into `row`. Terms are JSON data, so their kinds need not be known here. */
function withoutFirstStep(part: unknown): unknown {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map(withoutFirstStep);
  const term = part as PlanTerm;
  if (term.kind === 'member' && term.object.kind === 'parameter') return term.object;
  return Object.fromEntries(Object.entries(part).map(([name, inner]) => [name, withoutFirstStep(inner)]));
}
