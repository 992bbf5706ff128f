import { standardMethod } from '../standard-library.js';
import type { Term } from './term.js';

/**
 * Whether a term can be computed from the row alone, without its closure, at little cost and without making an object
 * whose identity could show. These are the only terms that a plan may hold.
 */
export function isSelfContained(term: Term): boolean {
  return isSimple(term, false);
}

/** The same, but for the values of the names that it captures, if it `mayCapture`. */
export function isSimple(term: Term, mayCapture: boolean): boolean {
  const isPartSimple = (part: Term): boolean => isSimple(part, mayCapture);
  switch (term.kind) {
    case 'free':
      return mayCapture;
    case 'parameter':
      return term.index === 0;
    case 'literal':
    case 'bigint':
      return true;
    case 'template':
      return term.values.every(isPartSimple);
    case 'member':
      return isPartSimple(term.object);
    case 'chain':
      return isPartSimple(term.chain);
    case 'unary':
      return isPartSimple(term.operand);
    case 'binary':
    case 'logical':
      return [term.left, term.right].every(isPartSimple);
    case 'conditional':
      return [term.test, term.ifTrue, term.ifFalse].every(isPartSimple);
    case 'call': {
      const { callee, args, optional } = term;
      if (optional || callee.kind !== 'member') return false;
      return standardMethod(callee.name, args.length)?.isCheap === true && [callee, ...args].every(isPartSimple);
    }
    default:
      return false;
  }
}
