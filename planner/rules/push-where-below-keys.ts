import { fieldTestsOf, isSameField } from '../expr/conditions.js';
import { type Expr, type FieldExpr, field, WHOLE_ROW } from '../expr/expr.js';
import { cheapForm } from '../expr/origin.js';
import { rebase } from '../expr/rebase.js';
import { usageOf } from '../expr/usage.js';
import { isDemanded } from '../plan/demand.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';
import { givesPlainRows } from '../plan/subtree-facts.js';
import { type FilterRule, filterRule, movedBelow, withRecheckIfSeen } from './filter-move.js';
import { changingInputs } from './obstacles.js';

/**
 * Runs a `where` on the keys before a `distinct`, a `groupBy` or a window's partitioning, so that the groups that it
 * rejects are never built.
 *
 * Safe because `where` gives equal values the same verdict, so it keeps or drops whole groups. A function must not
 * move: it can tell 0 from -0 and null from undefined, and would split a group. Nothing moves below an aggregate
 * without keys, which gives its row even for no input.
 */
export const pushWhereBelowKeys: FilterRule = filterRule(
  'push-where-below-keys',
  (below) => (below.op === 'aggregate' ? below.keys : (factsOf(below).separatesBy ?? [])).length > 0,
  (filter, below, context) => {
    // A test of aggregates alone is where it belongs, and needs no explanation.
    if (!readsAKey(filter.predicate, below)) return undefined;
    const tests = fieldTestsOf(filter.predicate);
    if (tests === undefined) {
      return { kind: 'splits-groups', other: below };
    }
    if (!tests.every(({ subject }) => isKey(subject, below))) {
      return { kind: 'not-keys', other: below };
    }
    return (
      changingInputs(usageOf(filter.predicate), context) ?? {
        change: { kind: 'below-keys', node: filter, other: below },
        make: () =>
          withRecheckIfSeen(filter, context, (moved) => movedBelow(moved, below, onInput(filter.predicate, below))),
      }
    );
  },
);

function readsAKey(predicate: Expr, node: PlanNode): boolean {
  const keys = node.op === 'aggregate' ? node.keys.map(({ name }) => field(name)) : (factsOf(node).separatesBy ?? []);
  const { reads } = usageOf(predicate);
  return keys.some(
    (key) => key.kind === 'field' && (key.path.length === 0 || isDemanded(reads, key.path[0] as string)),
  );
}

/** Equal values may differ inside, as two moments in different zones do. So only a plain row's fields count as keys. */
function isKey(subject: FieldExpr, node: PlanNode): boolean {
  const [name] = subject.path;
  if (node.op === 'aggregate') return subject.path.length === 1 && groupKey(node, name as string) !== undefined;
  const { separatesBy = [], copiedFrom } = factsOf(node);
  if (copiedFrom !== undefined && (name === undefined || copiedFrom(name) !== name)) return false;
  const isFieldOfPlainRow = subject.path.length === 1 && givesPlainRows(node.inputs[0] as PlanNode);
  return separatesBy.some((key) => isSameField(subject, key) || (isFieldOfPlainRow && isSameField(key, WHOLE_ROW)));
}

function onInput(predicate: Expr, node: PlanNode): Expr {
  if (node.op !== 'aggregate') return predicate;
  return rebase(predicate, { origins: (name) => groupKey(node, name), copiesRow: false });
}

function groupKey(node: PlanNode & { op: 'aggregate' }, name: string): Expr | undefined {
  const key = node.keys.find((candidate) => candidate.name === name);
  return key && cheapForm(key.value);
}
