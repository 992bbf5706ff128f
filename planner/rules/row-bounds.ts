// What a filter says about the largest value that a whole number in a field may have.
import type { Callback, Expr, TestExpr } from '../expr/expr.js';
import { fieldReadsOf } from '../expr/field-reads.js';
import { requiredLeavesOf } from '../expr/logic.js';
import { bodyOf } from '../expr/origin.js';
import { type Args, argument } from '../expr/param.js';
import type { Term } from '../expr/term.js';
import { usageOf } from '../expr/usage.js';

/** No row passes whose field `name` is a whole number above `largest`. That is not finite where it is not known. */
export interface UpperBound {
  readonly name: string;
  readonly largest: (args: Args) => number;
  /** The filter's closure, if the bound is found by calling it. */
  readonly probed?: Callback;
}

/** A bound beyond this would not make a step hold fewer rows. */
const MAX_PROBED = 2 ** 24;

const MIRRORED: Readonly<Record<string, string>> = { '>': '<', '>=': '<=', '===': '===', '==': '==' };

export function upperBoundsOf(predicate: Expr): UpperBound[] {
  if (predicate.kind === 'on') return upperBoundsOf(predicate.value).flatMap((bound) => under(predicate.row, bound));
  const written = requiredLeavesOf(predicate).flatMap(boundsOfLeaf);
  return written.length > 0 || predicate.kind !== 'call' ? written : probedBounds(predicate);
}

function boundsOfLeaf(leaf: Expr): UpperBound[] {
  if (leaf.kind === 'on') return upperBoundsOf(leaf);
  if (leaf.kind === 'test') return boundsOfTest(leaf);
  const comparison = leaf.kind === 'term' ? comparisonOf(leaf.term) : undefined;
  if (comparison?.limit.kind !== 'literal') return [];
  const { name, operator, limit } = comparison;
  return [{ name, largest: () => largestFor(operator, limit.value) }];
}

function boundsOfTest({ subject, operator, operand }: TestExpr): UpperBound[] {
  const name = fieldNameOf(subject);
  if (name === undefined || !['<', '<=', '=', 'between', 'in'].includes(operator)) return [];
  const largest = (args: Args): number => {
    if (operator !== 'between' && operator !== 'in') return largestFor(operator, argument(operand, args));
    const values = [...argument<Iterable<unknown>>(operand, args)];
    return values.reduce<number>((most, value) => Math.max(most, largestFor('<=', value)), 0);
  };
  return [{ name, largest }];
}

function largestFor(operator: string, limit: unknown): number {
  if (typeof limit !== 'number') return Infinity;
  return operator === '<' ? Math.ceil(limit) - 1 : Math.floor(limit);
}

/** A term as `row.name <= limit`, or the same with `<` or an equality. */
function comparisonOf(term: Term): { name: string; operator: string; limit: Term } | undefined {
  if (term.kind !== 'binary') return undefined;
  const [left, right] = [memberNameOf(term.left), memberNameOf(term.right)];
  if (left !== undefined && Object.values(MIRRORED).includes(term.operator)) {
    return { name: left, operator: term.operator, limit: term.right };
  }
  const operator = MIRRORED[term.operator];
  return right === undefined || operator === undefined ? undefined : { name: right, operator, limit: term.left };
}

/**
 * `r => r.place <= size` hides its size in a closure. But it holds up to some number and for none above, whatever the
 * variable holds, so a few calls find that number.
 */
function probedBounds(call: Expr & { kind: 'call' }): UpperBound[] {
  const body = bodyOf(call);
  const comparison = body && comparisonOf(body);
  if (comparison === undefined || !comparison.operator.startsWith('<') || !ignoresRow(comparison.limit)) return [];
  const { reads } = usageOf(call);
  if (typeof reads === 'string' || reads.size > 1) return [];
  const { name } = comparison;
  return [{ name, largest: (args) => largestPassing(call.callback, name, args), probed: call.callback }];
}

function ignoresRow(term: Term): boolean {
  switch (term.kind) {
    case 'free':
    case 'literal':
      return true;
    case 'parameter':
      return term.index > 0;
    case 'member':
      return ignoresRow(term.object);
    case 'chain':
      return ignoresRow(term.chain);
    case 'binary':
    case 'logical':
      return ignoresRow(term.left) && ignoresRow(term.right);
    default:
      return false;
  }
}

function largestPassing({ fn, bound }: Callback, name: string, args: Args): number {
  const predicate = argument<(row: object, values?: unknown) => unknown>(fn, args);
  const values = bound === undefined ? [] : [argument(bound, args)];
  const passes = (number: number): unknown => predicate({ [name]: number }, ...values);
  try {
    let [passing, failing] = [0, 1];
    for (; passes(failing); failing *= 2) {
      if (failing >= MAX_PROBED) return Infinity;
      passing = failing;
    }
    while (failing - passing > 1) {
      const middle = (passing + failing) / 2;
      if (passes(middle)) passing = middle;
      else failing = middle;
    }
    return passing;
  } catch {
    // The filter will throw the same for its first row.
    return Infinity;
  }
}

/** A bound on a field of a stand-in, as one on the field that it is a copy of. */
function under(standIn: Expr, bound: UpperBound): UpperBound[] {
  const origin = standIn.kind === 'record' ? standIn.fields.findLast(({ name }) => name === bound.name) : undefined;
  const name = origin && fieldNameOf(origin.value);
  return name === undefined ? [] : [{ ...bound, name }];
}

function fieldNameOf(expr: Expr): string | undefined {
  if (expr.kind === 'field') return expr.path.length === 1 ? expr.path[0] : undefined;
  if (expr.kind === 'spreadField') return expr.name;
  const body = bodyOf(expr);
  return body && memberNameOf(body);
}

function memberNameOf(term: Term): string | undefined {
  const reads = fieldReadsOf(term);
  return reads?.length === 1 ? reads[0]?.name : undefined;
}
