import { type Expr, field, readingOf } from './expr.js';
import { fieldReadsOf } from './field-reads.js';
import { isSelfContained } from './self-contained.js';
import type { ObjectEntry, Term } from './term.js';
import { usageOf } from './usage.js';

/**
 * Says where each field of a step's output comes from, as a cheap expression on its input row. It gives `undefined`
 * for a field that only the step itself can compute.
 */
export type Origins = (name: string) => Expr | undefined;

/** The origin of a field that the output does not have. */
export const ABSENT_FIELD: Expr = { kind: 'term', term: { kind: 'literal' } };

/** What a pure callback of one row returns, if that is known. */
export function bodyOf(expr: Expr): Term | undefined {
  if (expr.kind === 'term') return expr.term;
  if (expr.kind !== 'call' || usageOf(expr).impurity) return undefined;
  const reading = readingOf(expr.callback);
  return reading.readable ? reading.body : undefined;
}

/** An expression for the same value that calls no closure, and so is cheap enough to compute twice. */
export function cheapForm(expr: Expr): Expr | undefined {
  if (usageOf(expr).runs !== 'closure') return expr;
  const body = bodyOf(expr);
  return body && exprOfTerm(body);
}

/** A piece of a callback as an expression, if it can stand alone. */
export function exprOfTerm(term: Term): Expr | undefined {
  if (!isSelfContained(term)) return undefined;
  const path = pathOf(term, false);
  return path === undefined ? { kind: 'term', term } : field(...path);
}

/** The same expression for a row that is known to be there, where `row.a` is a path, so that a `where` stays one. */
export function forPresentRow(expr: Expr): Expr {
  const path = expr.kind === 'term' ? pathOf(expr.term, true) : undefined;
  if (path !== undefined) return field(...path);
  switch (expr.kind) {
    case 'test':
      return { ...expr, subject: forPresentRow(expr.subject) };
    case 'not':
      return { kind: 'not', part: forPresentRow(expr.part) };
    case 'and':
    case 'or':
      return { kind: expr.kind, parts: expr.parts.map(forPresentRow) };
    default:
      return expr;
  }
}

/** A path gives `undefined` past a missing object, so it stands only for a term that cannot throw on one. */
function pathOf(term: Term, isRowPresent: boolean): string[] | undefined {
  const reads = fieldReadsOf(term);
  const cannotThrow = reads?.every(({ optional }, depth) => optional || (isRowPresent && depth === 0));
  return cannotThrow ? reads?.map(({ name }) => name) : undefined;
}

/** Where the fields of the object that an expression makes come from, if it is known to make a plain object. */
export function originsOf(expr: Expr): Origins | undefined {
  if (expr.kind === 'record') {
    return (name) => cheapForm(expr.fields.findLast((entry) => entry.name === name)?.value ?? ABSENT_FIELD);
  }
  const body = bodyOf(expr);
  return body?.kind === 'object' ? (name) => originInLiteral(body.entries, name) : undefined;
}

function originInLiteral(entries: readonly ObjectEntry[], name: string): Expr | undefined {
  // The last entry that sets a name wins. A spread or a computed key may set any name, or leave it to an earlier entry.
  const candidates = entries.filter((entry) => entry.kind !== 'field' || entry.name === name);
  const last = candidates.at(-1);
  if (last === undefined) return ABSENT_FIELD;
  if (last.kind === 'field') return exprOfTerm(last.value);
  const spreadsRow = last.kind === 'spread' && last.value.kind === 'parameter' && last.value.index === 0;
  return spreadsRow && candidates.length === 1 ? { kind: 'spreadField', name } : undefined;
}
