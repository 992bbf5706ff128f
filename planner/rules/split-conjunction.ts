import { conjunctsOf } from '../expr/conditions.js';
import type { Expr } from '../expr/expr.js';
import { bodyOf, exprOfTerm } from '../expr/origin.js';
import type { Term } from '../expr/term.js';
import { usageOf } from '../expr/usage.js';
import type { PlanNode } from '../plan/node.js';
import { type Filter, filtersEndingIn } from './filter-move.js';
import { canMove } from './filter-rules.js';
import { type Rule, rule } from './rule.js';

const MAX_PARTS = 16;

/**
 * Splits `a && b` into a filter for each part, when the whole cannot move and a part can.
 *
 * Safe because the parts stay in order, so each still runs behind its guards. A part that captures a variable cannot be
 * run without its closure. The callback then stays whole, and the other parts are copied ahead of it: they drop only
 * rows that it would drop, and keep any row on which they throw.
 */
export const splitConjunction: Rule = rule('split-conjunction', ['filter'], (filter, context) => {
  if (filter.split || usageOf(filter.predicate).impurity) return filter;
  const parts = partsOf(filter.predicate);
  if (parts.length < 2 || parts.length > MAX_PARTS) return filter;

  const { input } = filtersEndingIn(filter.inputs[0]);
  const canMoveAlone = (predicate: Expr): boolean => canMove({ ...filter, predicate, inputs: [input] }, context);
  const available = parts.filter((part) => part !== undefined);
  const movable = available.filter(canMoveAlone);
  if (movable.length === 0 || canMoveAlone(filter.predicate)) return filter;

  if (available.length === parts.length) {
    context.rewrote({ kind: 'split', node: filter, parts: parts.length });
    return chain(filter, available);
  }
  context.rewrote({ kind: 'parts-copied', node: filter });
  return { ...filter, split: true, inputs: [chain({ ...filter, errorFlag: context.newErrorFlag() }, movable)] };
});

/** The parts of a conjunction, with `undefined` for each that needs its closure. */
function partsOf(predicate: Expr): (Expr | undefined)[] {
  if (predicate.kind === 'on') {
    return partsOf(predicate.value).map(
      (value) => value && { ...predicate, row: trimmed(predicate.row, value), value },
    );
  }
  const body = bodyOf(predicate);
  return body === undefined ? conjunctsOf(predicate) : operandsOf(body).map(exprOfTerm);
}

/** A stand-in without the fields that only the other parts read. */
function trimmed(standIn: Expr, part: Expr): Expr {
  const { reads } = usageOf(part);
  if (standIn.kind !== 'record' || typeof reads === 'string') return standIn;
  return { ...standIn, fields: standIn.fields.filter(({ name }) => reads.has(name)) };
}

function operandsOf(term: Term): Term[] {
  return term.kind === 'logical' && term.operator === '&&' ? [term.left, term.right].flatMap(operandsOf) : [term];
}

function chain(filter: Filter, predicates: readonly Expr[]): PlanNode {
  return predicates.reduce<PlanNode>(
    (input, predicate) => ({ ...filter, predicate, inputs: [input] }),
    filter.inputs[0],
  );
}
