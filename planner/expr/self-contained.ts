import { match } from 'ts-pattern';
import { standardMethod } from '../standard-library.js';
import type { Term } from './term.js';

/**
 * Whether a term can be computed from the row alone, without its closure, at little cost and without making an object
 * whose identity could show. These are the only terms that a plan may hold.
 * @example isSelfContained(readCallback('u => u.age + 1').body) // true
 */
export function isSelfContained(term: Term): boolean {
  return match(term)
    .with({ kind: 'parameter' }, ({ index }) => index === 0)
    .with({ kind: 'literal' }, { kind: 'bigint' }, () => true)
    .with({ kind: 'template' }, ({ values }) => values.every(isSelfContained))
    .with({ kind: 'member' }, ({ object }) => isSelfContained(object))
    .with({ kind: 'chain' }, ({ chain }) => isSelfContained(chain))
    .with({ kind: 'unary' }, ({ operand }) => isSelfContained(operand))
    .with({ kind: 'binary' }, { kind: 'logical' }, ({ left, right }) => [left, right].every(isSelfContained))
    .with({ kind: 'conditional' }, ({ test, ifTrue, ifFalse }) => [test, ifTrue, ifFalse].every(isSelfContained))
    .with(
      { kind: 'call', optional: false, callee: { kind: 'member' } },
      ({ callee, args }) =>
        standardMethod(callee.name, args.length)?.isCheap === true && [callee, ...args].every(isSelfContained),
    )
    .otherwise(() => false);
}
