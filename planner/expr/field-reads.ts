import type { MemberTerm, Term } from './term.js';

/**
 * The reads that lead from the row to a term's value, if it does nothing else: `.a` and then `?.b` for `row.a?.b`, and
 * none for the row itself. A name such as `constructor` does not count, since every object inherits it.
 *
 * A read without `?.` throws on a missing object, where a path gives `undefined`. Each caller decides whether it may
 * ignore that difference.
 */
export function fieldReadsOf(term: Term): MemberTerm[] | undefined {
  if (term.kind === 'parameter') return term.index === 0 ? [] : undefined;
  if (term.kind === 'chain') return fieldReadsOf(term.chain);
  if (term.kind !== 'member' || term.name in Object.prototype) return undefined;
  return fieldReadsOf(term.object)?.concat(term);
}
