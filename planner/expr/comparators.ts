import type { Callback, SortKey } from './expr.js';
import { readingOf } from './expr.js';
import type { Term } from './term.js';
import { usageOfCallback } from './usage.js';

/** How a term orders two rows. A `'difference'` gives `NaN` for a missing key, and a `'comparison'` never does. */
type Form = 'difference' | 'comparison';

const known = new WeakMap<Callback, boolean>();

/**
 * Whether these keys are known to give a total order, so that every way of sorting by them gives the same rows.
 * Otherwise the order depends on which pairs are compared, and so on which other rows are there.
 */
export function isConsistent(keys: readonly SortKey[]): boolean {
  return keys.every(({ comparator }) => comparator === undefined || isConsistentComparator(comparator));
}

function isConsistentComparator(comparator: Callback): boolean {
  let consistent = known.get(comparator);
  if (consistent === undefined) {
    consistent = hasConsistentForm(comparator);
    known.set(comparator, consistent);
  }
  return consistent;
}

function hasConsistentForm(comparator: Callback): boolean {
  if (comparator.markedImpure || usageOfCallback(comparator, [0, 1]).impurity !== undefined) return false;
  const reading = readingOf(comparator);
  return reading.readable && formOf(reading.body) !== undefined;
}

function formOf(term: Term): Form | undefined {
  switch (term.kind) {
    case 'unary':
      return term.operator === '-' ? formOf(term.operand) : undefined;
    case 'binary':
      if (term.operator === '-') return areSameKey(term.left, term.right) ? 'difference' : undefined;
      if (term.operator !== '*') return undefined;
      if (isConstant(term.left)) return formOf(term.right);
      return isConstant(term.right) ? formOf(term.left) : undefined;
    case 'logical':
      // `||` takes an earlier difference's NaN for a tie, so a row with no key would tie with rows that differ.
      return term.operator === '||' && formOf(term.left) === 'comparison' ? formOf(term.right) : undefined;
    case 'call':
      return isComparingCall(term.callee, term.args) ? 'comparison' : undefined;
    default:
      return undefined;
  }
}

/** `K(a).localeCompare(K(b), ...options)` or `collator.compare(K(a), K(b))`. */
function isComparingCall(callee: Term, args: readonly Term[]): boolean {
  const [first, ...others] = args;
  if (callee.kind !== 'member' || first === undefined) return false;
  if (callee.name === 'localeCompare') return areSameKey(callee.object, first) && others.every(isConstant);

  const [second] = others;
  if (callee.name !== 'compare' || second === undefined || others.length > 1) return false;
  return isConstant(callee.object) && areSameKey(first, second);
}

/** Whether one term computes of one row just what the other computes of the other row. */
function areSameKey(left: Term, right: Term): boolean {
  const one = outlineOf(left);
  const other = outlineOf(right);
  if (one.hasOpaque || one.text !== other.text) return false;
  const reads = (outline: Outline, index: number) => outline.parameters.size === 1 && outline.parameters.has(index);
  return (reads(one, 0) && reads(other, 1)) || (reads(one, 1) && reads(other, 0));
}

function isConstant(term: Term): boolean {
  const { parameters, hasOpaque } = outlineOf(term);
  return parameters.size === 0 && !hasOpaque;
}

interface Outline {
  /** The term as JSON, with every parameter written alike. */
  readonly text: string;
  readonly parameters: ReadonlySet<number>;
  readonly hasOpaque: boolean;
}

function outlineOf(term: Term): Outline {
  const parameters = new Set<number>();
  let hasOpaque = false;
  const text = JSON.stringify(term, (_name, part: Term | null | undefined) => {
    if (part?.kind === 'opaque') hasOpaque = true;
    if (part?.kind !== 'parameter') return part;
    parameters.add(part.index);
    return { kind: part.kind };
  });
  return { text, parameters, hasOpaque };
}
