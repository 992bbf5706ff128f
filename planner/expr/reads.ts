import { match } from 'ts-pattern';
import type { Term } from './term.js';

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

export function readsOfTerm(term: Term): Reads {
  const readsOfAll = (terms: readonly Term[]): Reads => terms.map(readsOfTerm).reduce(unionOfReads, 'nothing');
  return match<Term, Reads>(term)
    .with({ kind: 'literal' }, { kind: 'bigint' }, () => 'nothing')
    .with({ kind: 'member', object: { kind: 'parameter' } }, ({ name }) =>
      name in Object.prototype ? 'everything' : new Set([name]),
    )
    .with({ kind: 'member' }, ({ object }) => readsOfTerm(object))
    .with({ kind: 'call', callee: { kind: 'member' } }, ({ callee, args }) => readsOfAll([callee.object, ...args]))
    .with({ kind: 'template' }, ({ values }) => readsOfAll(values))
    .with({ kind: 'chain' }, ({ chain }) => readsOfTerm(chain))
    .with({ kind: 'unary' }, ({ operand }) => readsOfTerm(operand))
    .with({ kind: 'binary' }, { kind: 'logical' }, ({ left, right }) => readsOfAll([left, right]))
    .with({ kind: 'conditional' }, ({ test, ifTrue, ifFalse }) => readsOfAll([test, ifTrue, ifFalse]))
    .otherwise(() => 'everything');
}
