import { type Callback, readingOf, type SortKey } from './expr.js';
import { isSelfContained, type PlanTerm } from './self-contained.js';
import type { Term } from './term.js';
import { usageOfCallback } from './usage.js';

/** A term of one row, or some field whose name only the closure knows, as in `a[column]`. */
export type SubtractedKey = PlanTerm | 'field';

/** How a comparator orders two rows, where that is known to be a total order. */
interface Form {
  /** It subtracts, and so gives `NaN` for a missing key. A comparison of text never does. */
  readonly subtracts: boolean;
  /** The key that it subtracts, unless that is never infinite. */
  readonly key?: SubtractedKey;
}

/** The calls whose result is never infinite. */
const FINITE_CALLS = /^Date(\.parse)?$|\.(getTime|indexOf|findIndex)$/;
/** The calls that give `NaN` just where their argument is no number. */
const NUMERIC_CALLS = /^(Number|Math\.(abs|round|floor|ceil|trunc))$/;

const known = new WeakMap<Callback, Form | undefined>();

/**
 * Whether these keys are known to give a total order, so that every way of sorting by them gives the same rows.
 * Otherwise the order depends on which pairs are compared, and so on which other rows are there.
 */
export function isConsistent(keys: readonly SortKey[]): boolean {
  return keys.every(({ comparator }) => comparator === undefined || formOfComparator(comparator) !== undefined);
}

/**
 * The key that a comparator subtracts: `row.x` for `a.x - b.x`. A difference is `NaN` both for a missing key and for
 * `Infinity - Infinity`, so a sort must look at the key itself to put only the missing one last.
 */
export function subtractedKeyOf(comparator: Callback): SubtractedKey | undefined {
  return formOfComparator(comparator)?.key;
}

function formOfComparator(comparator: Callback): Form | undefined {
  if (!known.has(comparator)) {
    const reading = readingOf(comparator);
    const isProven = reading.readable && usageOfCallback(comparator, [0, 1]).impurity === undefined;
    known.set(comparator, isProven ? formOf(reading.body) : undefined);
  }
  return known.get(comparator);
}

function formOf(term: Term): Form | undefined {
  switch (term.kind) {
    case 'unary':
      return term.operator === '-' ? formOf(term.operand) : undefined;
    case 'binary':
      if (term.operator === '-') return formOfDifference(term.left, term.right);
      if (term.operator !== '*') return undefined;
      if (isConstant(term.left)) return formOf(term.right);
      return isConstant(term.right) ? formOf(term.left) : undefined;
    case 'logical': {
      // `||` takes an earlier difference's NaN for a tie, so a row with no key would tie with rows that differ.
      const last = term.operator === '||' && formOf(term.left)?.subtracts === false ? formOf(term.right) : undefined;
      // A `'field'` is found to be missing by calling the comparator, and there the left of `||` would answer first.
      return last?.key === 'field' ? undefined : last;
    }
    case 'call':
      return isComparingCall(term.callee, term.args) ? { subtracts: false } : undefined;
    default:
      return undefined;
  }
}

/** A key that may be infinite must be a field, or one that can be computed without its closure. */
function formOfDifference(left: Term, right: Term): Form | undefined {
  if (!areSameKey(left, right)) return undefined;
  let key = outlineOf(left).parameters.has(0) ? left : right;
  while (key.kind === 'call' && key.args[0] && NUMERIC_CALLS.test(pathOf(key.callee))) key = key.args[0];
  if ('callee' in key && FINITE_CALLS.test(pathOf(key.callee))) return { subtracts: true };
  if (key.kind === 'index' && key.object.kind === 'parameter' && isConstant(key.index)) {
    return { subtracts: true, key: 'field' };
  }
  return isSelfContained(key) ? { subtracts: true, key } : undefined;
}

/** The names that lead to a function: `Math.abs`, or `.at.getTime` where they start at no variable. */
function pathOf(term: Term): string {
  if (term.kind === 'member') return `${pathOf(term.object)}.${term.name}`;
  return term.kind === 'free' ? term.name : '';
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
