import { couldSee, type Effects } from '../plan/effects.js';
import type { Provider } from '../plan/provider.js';
import { conjunctsOf } from './conditions.js';
import type { Callback, Expr } from './expr.js';
import { bodyOf } from './origin.js';
import { type Args, argument } from './param.js';
import { fieldAt, isAllInBody, placeOfExpr, type RowPlace, THE_ROW } from './row-places.js';
import type { Term } from './term.js';
import { connected, type Implied, impliedByTerm, negated, type TermScope } from './term-conditions.js';
import { usageOf } from './usage.js';

/** Reads what a function that the plugin marked captures. A constant is a primitive in a name that is never set again. */
export type CaptureReader = (
  fn: unknown,
  path: readonly string[],
) => { readonly value: unknown; readonly isConstant: boolean } | undefined;

/** One run, as a part of a filter sees it. */
export interface PartScope {
  readonly args: Args;
  readonly provider: Provider;
  readonly effects: Effects;
  readonly readCapture: CaptureReader;
}

/** The condition that a part implies in one run. It holds no values itself, so a cached plan may keep it. */
export type FilterPart = (scope: PartScope) => Implied | undefined;

/** The parts that must all hold for a pure predicate to hold: the sides of each `and` and `&&`. */
export function partsOfPredicate(predicate: Expr, row: RowPlace = THE_ROW): FilterPart[] {
  return conjunctsOf(predicate).flatMap((expr) => partsOfConjunct(expr, row));
}

const UNKNOWN: FilterPart = () => undefined;

function partsOfConjunct(expr: Expr, row: RowPlace): FilterPart[] {
  switch (expr.kind) {
    case 'test': {
      const field = fieldAt(placeOfExpr(expr.subject, row));
      if (field === undefined) return [UNKNOWN];
      return [
        ({ args }) => {
          // A guard is asked before a run has its derived values.
          const operand = argument(expr.operand, args);
          return operand === undefined ? undefined : { condition: [field, expr.operator, operand], isSame: true };
        },
      ];
    }
    case 'or': {
      const branches = expr.parts.map((part) => whole(part, row));
      return [(scope) => connected('or', impliedByEach(branches, scope))];
    }
    case 'not': {
      const part = whole(expr.part, row);
      return [(scope) => negated(part(scope))];
    }
    case 'on': {
      const standIn = placeOfExpr(expr.row, row);
      return standIn === undefined ? [UNKNOWN] : partsOfPredicate(expr.value, standIn);
    }
    default: {
      const body = bodyOf(expr);
      if (body === undefined) return [UNKNOWN];
      const parts = operandsOf(body).map((term): FilterPart => {
        return (scope) => impliedByTerm(term, termScopeOf(expr, row, scope));
      });
      return isAllInBody(expr) ? parts : [...parts, UNKNOWN];
    }
  }
}

function whole(expr: Expr, row: RowPlace): FilterPart {
  const parts = partsOfPredicate(expr, row);
  return (scope) => connected('and', impliedByEach(parts, scope));
}

function impliedByEach(parts: readonly FilterPart[], scope: PartScope): (Implied | undefined)[] {
  return parts.map((part) => part(scope));
}

function operandsOf(term: Term): Term[] {
  return term.kind === 'logical' && term.operator === '&&' ? [term.left, term.right].flatMap(operandsOf) : [term];
}

function termScopeOf(expr: Expr, row: RowPlace, scope: PartScope): TermScope {
  return {
    row,
    typeOf: (name) => scope.provider.typeOf?.(name),
    outerValue: (root, names) => {
      const found = expr.kind === 'call' ? outerValueOf(expr.callback, root, names, scope) : undefined;
      return found && (found.isConstant || !couldSee(usageOf(expr), scope.effects)) ? found : undefined;
    },
  };
}

function outerValueOf(callback: Callback, root: Term, names: readonly string[], { args, readCapture }: PartScope) {
  if (root.kind === 'free' && callback.hasClosure) {
    return readCapture(argument(callback.fn, args), [root.name, ...names]);
  }
  if (root.kind !== 'parameter' || root.index !== 1 || callback.bound === undefined) return undefined;
  let value = argument(callback.bound, args);
  for (const name of names) {
    if (value === undefined || value === null) return undefined;
    value = (value as Record<string, unknown>)[name];
  }
  return { value, isConstant: false };
}
