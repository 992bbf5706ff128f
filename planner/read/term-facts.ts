import type { Term } from '../expr/term.js';

/** The term for `undefined`. */
export const UNDEFINED_TERM: Term = { kind: 'literal' };

/** Those who use a term recurse over it. */
const MAX_DEPTH = 200;

interface Size {
  readonly count: number;
  readonly depth: number;
  readonly hasOpaque: boolean;
}

/** Measures terms as the trees that their users see, without walking a shared part twice. */
export class TermSizes {
  private readonly known = new Map<Term, Size>();

  /** A term may outgrow its source, since variables are replaced by their definitions, but only so far. */
  constructor(private readonly sourceNodes: number) {}

  isTooLarge(term: Term): boolean {
    const { count, depth } = this.sizeOf(term);
    return count > 500 + 2 * this.sourceNodes || depth > MAX_DEPTH;
  }

  hasOpaque(term: Term): boolean {
    return this.sizeOf(term).hasOpaque;
  }

  private sizeOf(term: Term): Size {
    const known = this.known.get(term);
    if (known) return known;
    const size = { count: 1, depth: 1, hasOpaque: term.kind === 'opaque' };
    for (const part of partsOf(term)) {
      const { count, depth, hasOpaque } = this.sizeOf(part);
      size.count += count;
      size.depth = Math.max(size.depth, depth + 1);
      size.hasOpaque ||= hasOpaque;
    }
    this.known.set(term, size);
    return size;
  }
}

/** Whether a term may give an object that one of its own literals or `new`s makes. */
export function makesObject(term: Term): boolean {
  switch (term.kind) {
    case 'object':
    case 'array':
    case 'regex':
    case 'new':
      return true;
    case 'member':
    case 'index':
      return makesObject(term.object);
    case 'conditional':
      return makesObject(term.ifTrue) || makesObject(term.ifFalse);
    case 'logical':
    case 'chain':
      return partsOf(term).some(makesObject);
    default:
      return false;
  }
}

/** Whether looking into copies of a literal gives what looking into the one object would. */
export function isSafeToCopy(term: Term): boolean {
  if (term.kind === 'regex') return !/[gy]/.test(term.flags);
  return (term.kind === 'object' || term.kind === 'array') && !partsOf(term).some(makesObject);
}

function partsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'parameter':
    case 'free':
    case 'literal':
    case 'bigint':
    case 'regex':
    case 'argument':
      return [];
    case 'function':
      return [term.body];
    case 'opaque':
      return term.item === undefined ? [] : [term.item.of];
    case 'template':
      return term.values;
    case 'member':
      return [term.object];
    case 'index':
      return [term.object, term.index];
    case 'call':
    case 'new':
      return [term.callee, ...term.args];
    case 'chain':
      return [term.chain];
    case 'unary':
      return [term.operand];
    case 'binary':
    case 'logical':
      return [term.left, term.right];
    case 'conditional':
      return [term.test, term.ifTrue, term.ifFalse];
    case 'array':
      return term.items;
    case 'object':
      return term.entries.flatMap((entry) => (entry.kind === 'computed' ? [entry.key, entry.value] : [entry.value]));
  }
}
