import type { Expr } from '../expr/expr.js';
import { type Logic, logicOf, requirementsOf } from '../expr/logic.js';
import { usageOf } from '../expr/usage.js';
import { factsOf } from '../plan/facts.js';
import type { JoinKind, NodeOf } from '../plan/node.js';
import { withInput } from '../plan/walk.js';
import { type Filter, filtersEndingIn, mayAddError, movedOnto, stackedOn } from './filter-move.js';
import { onSide, type Side, sideOf } from './join-sides.js';
import { type Rule, rule } from './rule.js';

type Join = NodeOf<'join'>;

/** The sides that may lose a row, if every joined row that it is part of would be dropped. */
const SIDES: Partial<Record<JoinKind, readonly Side[]>> = { inner: [0, 1], cross: [0, 1], left: [0], group: [0] };

/**
 * Gives each side of a join what an `or` over both sides implies for it: `(a and x) or (b and y)` implies `a or b`.
 *
 * Safe because the filter stays, and the copy drops only rows that it would drop with any match. The copy has lost its
 * guards, so it keeps a row on which it throws. It must not enter a side whose absence the join reports.
 */
export const pushImpliedFilter: Rule = rule('push-implied-filter', ['filter'], (filter, context) => {
  if (filter.implied || context.effects.changes === 'rows' || usageOf(filter.predicate).impurity) return filter;
  const { filters, input: written } = filtersEndingIn(filter.inputs[0]);
  if (written.op !== 'join' || factsOf(written).usage.impurity) return filter;

  const choices = requirementsOf(logicOf(filter.predicate)).filter(({ kind }) => kind === 'or');
  let join = written;
  for (const side of SIDES[join.kind] ?? []) {
    // A part that reads one side alone is split off and moved whole.
    const mixed = choices.filter((choice) => !staysOnSide(choice, written, side));
    const predicate = impliedBy({ kind: 'and', parts: mixed }, written, side);
    if (predicate === undefined) continue;

    const tolerance = mayAddError(predicate, written, context) && { errorFlag: context.newErrorFlag() };
    const unmoved: Filter = { op: 'filter', step: filter.step, predicate, ...tolerance, inputs: filter.inputs };
    const copy = movedOnto(unmoved, join.inputs[side]);
    context.rewrote({ kind: 'implied', node: filter, other: written, result: copy });
    join = withInput(join, copy, side);
  }
  return join === written ? filter : { ...filter, implied: true, inputs: [stackedOn(join, filters)] };
});

function staysOnSide(logic: Logic, join: Join, side: Side): boolean {
  if (logic.kind !== 'leaf') return logic.parts.every((part) => staysOnSide(part, join, side));
  return logic.expr !== undefined && sideOf(logic.expr, join) === side;
}

/** A predicate on the rows of one side that holds whenever `logic` does, unless any row may pass. */
function impliedBy(logic: Logic, join: Join, side: Side): Expr | undefined {
  if (logic.kind === 'leaf') return staysOnSide(logic, join, side) ? onSide(logic.expr as Expr, join, side) : undefined;
  const parts = logic.parts.flatMap((part) => impliedBy(part, join, side) ?? []);
  if (logic.kind === 'or' && parts.length < logic.parts.length) return undefined;
  return parts.length < 2 ? parts[0] : { kind: logic.kind, parts };
}
