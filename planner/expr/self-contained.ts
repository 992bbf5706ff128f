import { standardMethod } from '../standard-library.js';
import type { Term } from './term.js';

/**
 * Whether a term can be computed from the row alone, without its closure, at little cost and without making an object
 * whose identity could show. These are the only terms that a plan may hold.
 * @example isSelfContained(readCallback('u => u.age + 1').body) // true
 */
export function isSelfContained(term: Term): boolean {
  switch (term.kind) {
    case 'parameter':
      return term.index === 0;
    case 'literal':
    case 'bigint':
      return true;
    case 'template':
      return term.values.every(isSelfContained);
    case 'member':
      return isSelfContained(term.object);
    case 'chain':
      return isSelfContained(term.chain);
    case 'unary':
      return isSelfContained(term.operand);
    case 'binary':
    case 'logical':
      return [term.left, term.right].every(isSelfContained);
    case 'conditional':
      return [term.test, term.ifTrue, term.ifFalse].every(isSelfContained);
    case 'call': {
      const { callee, args, optional } = term;
      if (optional || callee.kind !== 'member') return false;
      return standardMethod(callee.name, args.length)?.isCheap === true && [callee, ...args].every(isSelfContained);
    }
    default:
      return false;
  }
}
