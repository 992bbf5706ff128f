import { fieldTestsOf, isSameField, mapTests } from '../expr/conditions.js';
import type { Expr } from '../expr/expr.js';
import { factsOf } from '../plan/facts.js';
import type { NodeOf, PlanNode } from '../plan/node.js';
import { withInput } from '../plan/walk.js';
import { type Filter, filtersEndingIn, mayAddError, stackedOn } from './filter-move.js';
import { DROPS_UNMATCHED_LEFT, DROPS_UNMATCHED_RIGHT } from './join-sides.js';
import { type Rule, type RuleContext, rule } from './rule.js';

type Join = NodeOf<'join' | 'asOfJoin'>;

/**
 * Gives a `where` on one side's join key to the other side too.
 *
 * Safe because matching keys are equal, and `where` gives equal values the same verdict, so the other side loses only
 * rows that could match nothing. It must not reach a side whose unmatched rows are part of the result.
 */
export const carryJoinCondition: Rule = rule('carry-join-condition', ['join', 'asOfJoin'], (join, context) => {
  if (factsOf(join).usage.impurity || context.effects.changes === 'rows') return join;
  const rightward = DROPS_UNMATCHED_RIGHT.includes(join.kind) ? carry(join, 0, context) : undefined;
  return rightward ?? (DROPS_UNMATCHED_LEFT.includes(join.kind) ? carry(join, 1, context) : undefined) ?? join;
});

function carry(join: Join, from: 0 | 1, context: RuleContext): PlanNode | undefined {
  const to = from === 0 ? 1 : 0;
  // The last keys of an as-of join need not be equal.
  const end = join.op === 'asOfJoin' ? -1 : undefined;
  const keys = [join.leftKeys.slice(0, end), join.rightKeys.slice(0, end)] as const;
  const counterpart = (subject: Expr): Expr | undefined =>
    keys[to].find((other, at) => other.kind === 'field' && isSameField(subject, keys[from][at] as Expr));

  const { filters, input } = filtersEndingIn(join.inputs[from]);
  const where = filters.find((step): step is Filter => {
    const tests = step.op === 'filter' && !step.carried ? fieldTestsOf(step.predicate) : undefined;
    return tests !== undefined && tests.length > 0 && tests.every(({ subject }) => counterpart(subject));
  });
  if (where === undefined) return undefined;

  const marked: Filter = { ...where, carried: true };
  const predicate = mapTests(where.predicate, (test) => ({ ...test, subject: counterpart(test.subject) as Expr }));
  // The copy only saves work, so it can keep a row that it cannot judge.
  const tolerance = mayAddError(predicate, join, context) && { errorFlag: context.newErrorFlag() };
  const copy: Filter = { ...marked, ...tolerance, predicate, inputs: [join.inputs[to]] };
  context.rewrote({ kind: 'carried', node: where, result: copy });
  const fromSide = stackedOn(input, filters.with(filters.indexOf(where), marked));
  return withInput(withInput(join, fromSide, from), copy, to);
}
