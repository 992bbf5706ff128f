import { standardMethod } from '../standard-library.js';
import type { BinaryOperator, LogicalOperator, Term, UnaryOperator } from './term.js';

/**
 * The terms that a plan may hold. One is computed from the row alone, without its closure, at little cost and without
 * making an object whose identity could show. `isSelfContained` is the way from a `Term` to one of these.
 */
export type PlanTerm = SimpleTerm<never>;

/** The same, but it may also read the names that its callback captures. Only the compiler has values for those. */
export type CapturingTerm = SimpleTerm<Extract<Term, { kind: 'free' }>>;

type SimpleTerm<Captured> =
  | Captured
  | Extract<Term, { kind: 'literal' | 'bigint' }>
  | Readonly<{ kind: 'parameter'; index: 0 }>
  | Readonly<{ kind: 'template'; texts: readonly string[]; values: readonly SimpleTerm<Captured>[] }>
  | SimpleMember<Captured>
  | Readonly<{ kind: 'call'; callee: SimpleMember<Captured>; args: readonly SimpleTerm<Captured>[]; optional: false }>
  | Readonly<{ kind: 'chain'; chain: SimpleTerm<Captured> }>
  | Readonly<{ kind: 'unary'; operator: UnaryOperator; operand: SimpleTerm<Captured> }>
  | Readonly<{ kind: 'binary'; operator: BinaryOperator; left: SimpleTerm<Captured>; right: SimpleTerm<Captured> }>
  | Readonly<{ kind: 'logical'; operator: LogicalOperator; left: SimpleTerm<Captured>; right: SimpleTerm<Captured> }>
  | Readonly<{
      kind: 'conditional';
      test: SimpleTerm<Captured>;
      ifTrue: SimpleTerm<Captured>;
      ifFalse: SimpleTerm<Captured>;
    }>;

interface SimpleMember<Captured> {
  readonly kind: 'member';
  readonly object: SimpleTerm<Captured>;
  readonly name: string;
  readonly optional: boolean;
}

export function isSelfContained(term: Term): term is PlanTerm {
  return isSimple(term, false);
}

export function needsOnlyCaptures(term: Term): term is CapturingTerm {
  return isSimple(term, true);
}

function isSimple(term: Term, mayCapture: boolean): boolean {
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
