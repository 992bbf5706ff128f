import { type Expr, type Named, readingOf } from './expr.js';
import { fieldReadsOf } from './field-reads.js';
import { bodyOf } from './origin.js';
import type { Term } from './term.js';

/** What a value is to a source's row: a path in it, or a stand-in that a moved filter makes of another place. */
export type RowPlace =
  { readonly path: readonly string[] } | { readonly fields: readonly Named<Expr>[]; readonly of: RowPlace };

export const THE_ROW: RowPlace = { path: [] };

/** The place that an expression reads, if it does nothing else. It cannot throw, given that a row is an object. */
export function placeOfExpr(expr: Expr, row: RowPlace): RowPlace | undefined {
  switch (expr.kind) {
    case 'field':
      return expr.path.reduce<RowPlace | undefined>((place, name) => place && inside(place, name, true), row);
    case 'record':
      return expr.fields.every(({ value }) => placeOfExpr(value, row)) ? { fields: expr.fields, of: row } : undefined;
    case 'on': {
      const standIn = placeOfExpr(expr.row, row);
      return standIn && placeOfExpr(expr.value, standIn);
    }
    default: {
      const body = isAllInBody(expr) ? bodyOf(expr) : undefined;
      return body && placeOfTerm(body, row);
    }
  }
}

export function placeOfTerm(term: Term, row: RowPlace): RowPlace | undefined {
  return fieldReadsOf(term)?.reduce<RowPlace | undefined>((place, { name, optional }, depth) => {
    // The length of a list or a text is no field that a store could look up.
    if (name === 'length' && depth > 0) return undefined;
    return place && inside(place, name, optional);
  }, row);
}

/** Whether computing an expression's body is all that it does. */
export function isAllInBody(expr: Expr): boolean {
  if (expr.kind !== 'call') return true;
  const reading = readingOf(expr.callback);
  return reading.readable && reading.exact;
}

/** A place as a condition names it. */
export function fieldAt(place: RowPlace | undefined): string | readonly string[] | undefined {
  if (place === undefined || !('path' in place)) return undefined;
  return place.path.length > 1 ? place.path : place.path[0];
}

function inside(place: RowPlace, name: string, mayBeMissing: boolean): RowPlace | undefined {
  if ('path' in place) return mayBeMissing || place.path.length === 0 ? { path: [...place.path, name] } : undefined;
  const entry = place.fields.findLast((each) => each.name === name);
  return entry && placeOfExpr(entry.value, place.of);
}
