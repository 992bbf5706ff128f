import { verdictOf } from '../expr/conditions.js';
import type { Expr } from '../expr/expr.js';
import { bodyOf } from '../expr/origin.js';
import { usageOf } from '../expr/usage.js';
import { isPureThroughout } from '../plan/subtree-facts.js';
import { postOrder } from '../plan/walk.js';
import type { Filter } from './filter-move.js';
import { type Rule, type RuleContext, rule } from './rule.js';

/** What can be told of a filter without seeing a row. */
export interface Judge {
  /** Whether a predicate holds, or `undefined` if that depends on the row. */
  verdict(predicate: Expr, context: RuleContext): boolean | undefined;
  isContradicted(filter: Filter, context: RuleContext): boolean;
}

/** Enough for a plan without comparisons. The first of those brings the judge of judge-comparisons.ts. */
const BY_LITERALS: Judge = {
  verdict: (predicate) => verdictOf(predicate, literalVerdict),
  isContradicted: () => false,
};

/**
 * Drops a filter that every row passes, and turns one that no row can pass into `limit(0)`, so that nothing is read.
 *
 * Safe because the verdict holds for any row. The input must still be read if it has an impure step.
 */
export function foldConditions(judge = BY_LITERALS): Rule {
  return rule('fold-conditions', ['filter'], (filter, context) => {
    if (usageOf(filter.predicate).impurity) return filter;
    const verdict = judge.verdict(filter.predicate, context);
    const [input] = filter.inputs;

    if (verdict === true) {
      context.rewrote({ kind: 'always-true', node: filter });
      return input;
    }
    if (!isPureThroughout(input) || (verdict === undefined && !judge.isContradicted(filter, context))) return filter;
    // Another use would then be the first to compute a cache's rows, perhaps after an effect.
    if (context.effects.changes !== 'nothing' && postOrder(input).some(({ op }) => op === 'cache')) return filter;
    context.rewrote({ kind: verdict === false ? 'never-true' : 'contradicted', node: filter });
    return { op: 'slice', step: 'limit', end: context.derive(() => 0), inputs: [input] };
  });
}

export function literalVerdict(leaf: Expr): boolean | undefined {
  const body = bodyOf(leaf);
  return body?.kind === 'literal' ? Boolean(body.value) : undefined;
}
