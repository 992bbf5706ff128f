import { conjunctsOf, isSameField, verdictOf } from '../expr/conditions.js';
import type { Expr, TestExpr, TestOperator } from '../expr/expr.js';
import { type Args, argument } from '../expr/param.js';
import type { NodeOf } from '../plan/node.js';
import { type Filter, filtersEndingIn } from './filter-move.js';
import { type Judge, literalVerdict } from './fold-conditions.js';
import type { Passes, RuleContext } from './rule.js';

/** Each pair of comparisons is tried, so only this many take part. */
const MAX_COMPARISONS = 16;

/** Each filter that an empty list may drop doubles the plans of a shape. Further ones stay, and pass every row. */
const MAX_OPTIONAL_FILTERS = 5;

/** What has been asked about the lists of one plan. Every later run asks it again, so nothing is asked twice. */
const listVerdicts = new WeakMap<RuleContext, Map<Expr, boolean | undefined>>();

/** For `fold-conditions`: it also knows empty lists and ranges, and comparisons that exclude one another. */
export const BY_COMPARISONS: Judge = { verdict: constantVerdict, isContradicted };

function constantVerdict(predicate: Expr, context: RuleContext): boolean | undefined {
  let dependsOnValues = false;
  const verdict = verdictOf(predicate, (leaf) => {
    dependsOnValues ||= isListTest(leaf);
    return literalVerdict(leaf);
  });
  if (verdict !== undefined || !dependsOnValues) return verdict;

  const known = listVerdicts.get(context) ?? new Map<Expr, boolean | undefined>();
  listVerdicts.set(context, known);
  if (!known.has(predicate)) known.set(predicate, context.decide(listQuestion(predicate, known.size)));
  return known.get(predicate);
}

function listQuestion(predicate: Expr, earlier: number): (args: Args, passes: Passes) => boolean | undefined {
  return (args, passes) => {
    const verdict = isListTest(predicate)
      ? listVerdict(predicate, args, passes)
      : verdictOf(predicate, (leaf) => (isListTest(leaf) ? listVerdict(leaf, args, passes) : literalVerdict(leaf)));
    return verdict === true && earlier >= MAX_OPTIONAL_FILTERS ? undefined : verdict;
  };
}

function isListTest(leaf: Expr): leaf is TestExpr {
  return leaf.kind === 'test' && ['in', 'not in', 'between'].includes(leaf.operator);
}

function listVerdict({ operator, operand }: TestExpr, args: Args, passes: Passes): boolean | undefined {
  const list = argument<readonly unknown[]>(operand, args);
  if (operator === 'between') return passes(list[0], '<=', list[1]) ? undefined : false;
  return list.length === 0 ? operator === 'not in' : undefined;
}

/** Whether a comparison of this filter excludes another on the same field, here or in the filters just before. */
function isContradicted(filter: Filter, context: RuleContext): boolean {
  const own = comparisonsOf(filter).slice(0, MAX_COMPARISONS);
  if (own.length === 0) return false;
  // The filters before it are tried against each other when their own turn comes.
  const tests = [...own];
  for (const step of filtersEndingIn(filter.inputs[0]).filters) {
    if (tests.length >= MAX_COMPARISONS) break;
    tests.push(...comparisonsOf(step).slice(0, MAX_COMPARISONS - tests.length));
  }
  const pairs = own.flatMap((a, at) =>
    tests.filter((b, other) => other > at && isSameField(a.subject, b.subject)).map((b) => [a, b] as const),
  );
  if (pairs.length === 0) return false;
  return context.decide((args, passes) =>
    pairs.some(([a, b]) => excludes(a, b, args, passes) || excludes(b, a, args, passes)),
  );
}

/** The comparisons that every row which gets past a step has passed. */
function comparisonsOf(step: NodeOf<'filter' | 'recheck'>): TestExpr[] {
  return step.errorFlag === undefined ? conjunctsOf(step.predicate).filter((part) => part.kind === 'test') : [];
}

const LOWER_BOUNDS: readonly TestOperator[] = ['>', '>=', 'between'];
const UPPER_BOUNDS: readonly TestOperator[] = ['<', '<=', 'between'];

function excludes(a: TestExpr, b: TestExpr, args: Args, passes: Passes): boolean {
  if (a.operator === '=') return !passes(argument(a.operand, args), b.operator, argument(b.operand, args));
  if (!LOWER_BOUNDS.includes(a.operator) || !UPPER_BOUNDS.includes(b.operator)) return false;

  const bound = ({ operator, operand }: TestExpr, end: 0 | 1): unknown =>
    operator === 'between' ? argument<readonly unknown[]>(operand, args)[end] : argument(operand, args);
  const isStrict = a.operator === '>' || b.operator === '<';
  return !passes(bound(a, 0), isStrict ? '<' : '<=', bound(b, 1));
}
