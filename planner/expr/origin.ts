import { match } from 'ts-pattern';
import { type Expr, field, readingOf } from './expr.js';
import { isSelfContained } from './self-contained.js';
import type { ObjectEntry, Term } from './term.js';
import { usageOf } from './usage.js';

/**
 * Says where each field of a step's output comes from, as a cheap expression on its input row. It gives `undefined`
 * for a field that only the step itself can compute.
 */
export type Origins = (name: string) => Expr | undefined;

/** The origin of a field that the output does not have. */
export const ABSENT: Expr = { kind: 'term', term: { kind: 'literal' } };

/**
 * What a pure callback of one row returns, if that is known.
 * @example bodyOf(filter.predicate) // { kind: 'binary', operator: '>', ... }
 */
export function bodyOf(expr: Expr): Term | undefined {
  if (expr.kind === 'term') return expr.term;
  if (expr.kind !== 'call' || usageOf(expr).impurity) return undefined;
  const reading = readingOf(expr.callback);
  return reading.readable ? reading.body : undefined;
}

/**
 * An expression for the same value that calls no closure, and so is cheap enough to compute twice.
 * @example cheapForm(callOf((u) => u.age)) // the term `row.age`
 */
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
  return match<Expr, Expr>(expr)
    .with({ kind: 'test' }, (test) => ({ ...test, subject: forPresentRow(test.subject) }))
    .with({ kind: 'not' }, ({ part }) => ({ kind: 'not', part: forPresentRow(part) }))
    .with({ kind: 'and' }, { kind: 'or' }, ({ kind, parts }) => ({ kind, parts: parts.map(forPresentRow) }))
    .otherwise(() => expr);
}

/** A path gives `undefined` past a missing object, so it stands only for a term that cannot throw on one. */
function pathOf(term: Term, isRowPresent: boolean): string[] | undefined {
  return match(term)
    .with({ kind: 'parameter' }, () => [])
    .with({ kind: 'chain' }, ({ chain }) => pathOf(chain, isRowPresent))
    .with({ kind: 'member' }, ({ object, name, optional }) => {
      const cannotThrow = optional || (isRowPresent && object.kind === 'parameter');
      return cannotThrow && !(name in Object.prototype) ? pathOf(object, isRowPresent)?.concat(name) : undefined;
    })
    .otherwise(() => undefined);
}

/**
 * Where the fields of the object that an expression makes come from, if it is known to make a plain object.
 * @example originsOf(callOf((u) => ({ years: u.age })))?.('years') // the term `row.age`
 */
export function originsOf(expr: Expr): Origins | undefined {
  if (expr.kind === 'record') {
    return (name) => cheapForm(expr.fields.findLast((entry) => entry.name === name)?.value ?? ABSENT);
  }
  const body = bodyOf(expr);
  return body?.kind === 'object' ? (name) => originInLiteral(body.entries, name) : undefined;
}

function originInLiteral(entries: readonly ObjectEntry[], name: string): Expr | undefined {
  // The last entry that sets a name wins. A spread or a computed key may set any name, or leave it to an earlier entry.
  const candidates = entries.filter((entry) => entry.kind !== 'field' || entry.name === name);
  return match(candidates.at(-1))
    .with(undefined, () => ABSENT)
    .with({ kind: 'field' }, ({ value }) => exprOfTerm(value))
    .with({ kind: 'spread', value: { kind: 'parameter', index: 0 } }, (): Expr | undefined =>
      candidates.length === 1 ? { kind: 'spreadField', name } : undefined,
    )
    .otherwise(() => undefined);
}
