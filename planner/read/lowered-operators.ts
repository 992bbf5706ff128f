import type { Term } from '../expr/term.js';

/**
 * The `?.` or `??` that a compiler turned into this conditional, if it is one. Terms are compared by identity, which
 * holds exactly where the source reads one variable twice.
 */
export function restoreOperator(test: Term, ifTrue: Term, ifFalse: Term): Term | undefined {
  const present = subjectOf(test, '!=', '&&');
  if (present === ifTrue) return { kind: 'logical', operator: '??', left: ifTrue, right: ifFalse };

  const missing = subjectOf(test, '==', '||');
  if (missing === undefined || !isLiteral(ifTrue, undefined)) return undefined;
  const chain = withOptionalLink(ifFalse.kind === 'chain' ? ifFalse.chain : ifFalse, missing);
  return chain && { kind: 'chain', chain };
}

/** The `x` of `x == null` or `x === null || x === void 0`, or of their negations. */
function subjectOf(test: Term, operator: '==' | '!=', joiner: '||' | '&&'): Term | undefined {
  if (test.kind !== 'logical' || test.operator !== joiner) return comparedWith(null, test, operator);
  const subject = comparedWith(null, test.left, `${operator}=`);
  return subject === comparedWith(undefined, test.right, `${operator}=`) ? subject : undefined;
}

function comparedWith(value: null | undefined, test: Term, operator: string): Term | undefined {
  if (test.kind !== 'binary' || test.operator !== operator) return undefined;
  if (isLiteral(test.right, value)) return test.left;
  return isLiteral(test.left, value) ? test.right : undefined;
}

function isLiteral(term: Term, value: null | undefined): boolean {
  return term.kind === 'literal' && term.value === value;
}

/** Makes the link that is applied to `subject` optional, if `links` starts from it. */
function withOptionalLink(links: Term, subject: Term): Term | undefined {
  if (links.kind === 'member' || links.kind === 'index') {
    // `(a?.b)?.c` is `a?.b?.c`, which is what the author wrote.
    const start = subject.kind === 'chain' ? subject.chain : subject;
    if (links.object === subject) return { ...links, object: start, optional: true };
    const object = withOptionalLink(links.object, subject);
    return object && { ...links, object };
  }
  if (links.kind !== 'call') return undefined;
  if (links.callee === subject) return { ...links, optional: true };
  const callee = withOptionalLink(links.callee, subject);
  return callee && { ...links, callee };
}
