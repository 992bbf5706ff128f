import type { Expr } from './expr.js';
import { bodyOf, cheapForm, exprOfTerm } from './origin.js';
import type { Term } from './term.js';
import { usageOf } from './usage.js';

/** A predicate's `and`s and `or`s, whether a condition or a callback spells them. Negations are moved to the leaves. */
export type Logic =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Logic[] }
  /** A leaf has no `expr` if it cannot be computed without its closure. */
  | { readonly kind: 'leaf'; readonly expr: Expr | undefined };

export function logicOf(predicate: Expr, isNegated = false): Logic {
  switch (predicate.kind) {
    case 'not':
      return logicOf(predicate.part, !isNegated);
    case 'and':
    case 'or': {
      const parts = predicate.parts.map((part) => logicOf(part, isNegated));
      return junction(predicate.kind === 'and', parts, isNegated);
    }
    case 'on':
      return onStandIn(logicOf(predicate.value, isNegated), predicate.row);
    case 'test': {
      const subject = cheapForm(predicate.subject);
      return leaf(subject && { ...predicate, subject }, isNegated);
    }
    default: {
      const body = bodyOf(predicate);
      if (body !== undefined) return logicOfTerm(body, isNegated);
      return leaf(usageOf(predicate).runs === 'closure' ? undefined : predicate, isNegated);
    }
  }
}

/** The parts that must all hold. */
export function requirementsOf(logic: Logic): Logic[] {
  return logic.kind === 'and' ? logic.parts.flatMap(requirementsOf) : [logic];
}

/** The same for the parts that are one expression each. */
export function requiredLeavesOf(predicate: Expr): Expr[] {
  return requirementsOf(logicOf(predicate)).flatMap((part) => (part.kind === 'leaf' ? (part.expr ?? []) : []));
}

function logicOfTerm(term: Term, isNegated: boolean): Logic {
  if (term.kind === 'unary' && term.operator === '!') return logicOfTerm(term.operand, !isNegated);
  if (term.kind !== 'logical' || term.operator === '??') return leaf(exprOfTerm(term), isNegated);
  const parts = [term.left, term.right].map((part) => logicOfTerm(part, isNegated));
  return junction(term.operator === '&&', parts, isNegated);
}

function junction(isAnd: boolean, parts: readonly Logic[], isNegated: boolean): Logic {
  return { kind: isAnd === isNegated ? 'or' : 'and', parts };
}

function leaf(expr: Expr | undefined, isNegated: boolean): Logic {
  return { kind: 'leaf', expr: expr && isNegated ? { kind: 'not', part: expr } : expr };
}

function onStandIn(logic: Logic, row: Expr): Logic {
  if (logic.kind !== 'leaf') return { kind: logic.kind, parts: logic.parts.map((part) => onStandIn(part, row)) };
  return { kind: 'leaf', expr: logic.expr && computedOn(row, logic.expr) };
}

/** `value` on a stand-in, which is left without the fields that it does not read. */
export function computedOn(standIn: Expr, value: Expr): Expr {
  const { reads } = usageOf(value);
  if (standIn.kind !== 'record' || typeof reads === 'string') return { kind: 'on', row: standIn, value };
  return { kind: 'on', row: { ...standIn, fields: standIn.fields.filter(({ name }) => reads.has(name)) }, value };
}
