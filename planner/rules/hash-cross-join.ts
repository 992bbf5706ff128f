import type { Expr } from '../expr/expr.js';
import { computedOn, requiredLeavesOf } from '../expr/logic.js';
import { argument } from '../expr/param.js';
import { combineUsages, usageOf } from '../expr/usage.js';
import type { NodeOf } from '../plan/node.js';
import { withInput } from '../plan/walk.js';
import { filtersEndingIn, stackedOn } from './filter-move.js';
import { onSide, sideOf } from './join-sides.js';
import { changingInputs } from './obstacles.js';
import { isInDatabase } from './placement.js';
import { type Rule, type RuleContext, rule } from './rule.js';

type Pair = readonly [Expr, Expr];

/**
 * Finds the pairs of a `crossJoin` by hashing, where a filter after it requires `left === right`.
 *
 * Safe because the filter stays, and the join leaves out only pairs whose values are not the same. It must not become a
 * `join`, whose keys mean something else: there `null` matches nothing, and two dates or arrays match by their contents.
 */
export const hashCrossJoin: Rule = rule('hash-cross-join', ['filter'], (filter, context) => {
  const { filters, input: join } = filtersEndingIn(filter);
  if (join.op !== 'join' || join.kind !== 'cross' || isInDatabase(join)) return filter;

  const pairs = filters
    .flatMap((step) => (step.op === 'filter' ? equalitiesOf(step.predicate, context) : []))
    .flatMap(([a, b]): Pair[] => {
      const [sideOfA, sideOfB] = [sideOf(a, join), sideOf(b, join)];
      if (sideOfA === undefined || sideOfB === undefined || sideOfA === sideOfB) return [];
      return [sideOfA === 0 ? [a, b] : [b, a]];
    });
  if (pairs.length === 0) return filter;
  const obstacle = changingInputs(combineUsages(pairs.flat().map(usageOf)), context);
  if (obstacle) {
    context.blocked(join, obstacle);
    return filter;
  }

  const { step, as, copies, inputs } = join;
  const hashed: NodeOf<'hashCrossJoin'> = {
    op: 'hashCrossJoin',
    step,
    as: as as string,
    ...(copies && { copies }),
    leftKeys: pairs.map(([left]) => onSide(left, join, 0)),
    rightKeys: pairs.map(([, right]) => onSide(right, join, 1)),
    inputs,
  };
  context.rewrote({ kind: 'cross-join-hashed', node: join, result: hashed });
  return withInput(filter, stackedOn(hashed, filters.slice(1)));
});

/** The pairs of values that are `===` in every row that passes. */
function equalitiesOf(predicate: Expr, context: RuleContext): Pair[] {
  return requiredLeavesOf(predicate).flatMap((leaf) => operandsOf(leaf, '===', context));
}

function operandsOf(expr: Expr, operator: '===' | '!==', context: RuleContext): Pair[] {
  switch (expr.kind) {
    case 'not':
      return operandsOf(expr.part, operator === '===' ? '!==' : '===', context);
    case 'on':
      return operandsOf(expr.value, operator, context).map(([a, b]) => [
        computedOn(expr.row, a),
        computedOn(expr.row, b),
      ]);
    case 'term': {
      const { term } = expr;
      if (term.kind !== 'binary' || term.operator !== operator) return [];
      return [
        [
          { kind: 'term', term: term.left },
          { kind: 'term', term: term.right },
        ],
      ];
    }
    case 'test': {
      const pairs = operator === '===' && expr.operator === '=' ? equalitiesOf(expr.subject, context) : [];
      return pairs.length > 0 && context.decide((args) => argument(expr.operand, args) === true) ? pairs : [];
    }
    default:
      return [];
  }
}
