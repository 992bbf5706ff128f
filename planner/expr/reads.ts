import type { PlanTerm } from './self-contained.js';

/** What is read of a row: not even the row, some of its fields (maybe none, but it must be there), or anything. */
export type Reads = 'nothing' | ReadonlySet<string> | 'everything';

/** Past this many fields, a set is not worth keeping, and copying it at each step would take quadratic time. */
const MAX_FIELDS = 200;

/** What two readers read together. */
export function unionOfReads(a: Reads, b: Reads): Reads {
  if (a === 'everything' || b === 'nothing') return a;
  if (b === 'everything' || a === 'nothing') return b;
  const union = new Set([...a, ...b]);
  return union.size > MAX_FIELDS ? 'everything' : union;
}

export function readsOfTerm(term: PlanTerm): Reads {
  const readsOfAll = (terms: readonly PlanTerm[]): Reads => terms.map(readsOfTerm).reduce(unionOfReads, 'nothing');
  switch (term.kind) {
    case 'literal':
    case 'bigint':
      return 'nothing';
    case 'member': {
      if (term.object.kind !== 'parameter') return readsOfTerm(term.object);
      return term.name in Object.prototype ? 'everything' : new Set([term.name]);
    }
    case 'call':
      return readsOfAll([term.callee.object, ...term.args]);
    case 'template':
      return readsOfAll(term.values);
    case 'chain':
      return readsOfTerm(term.chain);
    case 'unary':
      return readsOfTerm(term.operand);
    case 'binary':
    case 'logical':
      return readsOfAll([term.left, term.right]);
    case 'conditional':
      return readsOfAll([term.test, term.ifTrue, term.ifFalse]);
    case 'parameter':
      return 'everything';
  }
}
