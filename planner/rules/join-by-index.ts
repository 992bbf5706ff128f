import { fieldAt, placeOfExpr, THE_ROW } from '../expr/row-places.js';
import type { PlanNode } from '../plan/node.js';
import { indexedColumnsOf } from '../plan/stored-column.js';
import { chainOf, withInput } from '../plan/walk.js';
import { estimateRows, rowsOfSource } from './row-estimate.js';
import { type Rule, type RuleContext, rule } from './rule.js';

/** A look-up in an index costs about what it does to hash this many rows. */
export const ROWS_PER_PROBE = 64;

/**
 * Has a join look each left key up in the index of the table on its right, in place of hashing that whole table first.
 *
 * Safe because a table never changes and reading it cannot fail, so nobody can tell when its rows are read, or whether.
 * It must not fire for a full join, which gives the unmatched rows too, nor where the right side's keys are passed on.
 */
export const joinByIndex: Rule = rule('join-by-index', ['join'], (join, context) => {
  const [left, right] = join.inputs;
  const [key, another] = join.rightKeys;
  const needsAllRows = join.kind === 'full' || join.passedKeys !== undefined;
  if (key === undefined || another !== undefined || needsAllRows || context.demand.isForEngine) return join;
  if (right.op !== 'source' || right.shape === undefined || right.bounds || right.lookup) return join;
  const field = fieldAt(placeOfExpr(key, THE_ROW));
  const name = indexedColumnsOf(right.shape).find((indexed) => indexed === field);
  if (name === undefined || !mayHaveFewRows(left, right, context)) return join;

  const listed = context.derive(() => ({}));
  context.rewrote({ kind: 'joined-by-index', node: join, names: [name] });
  const probed = withInput(join, { ...right, lookup: { indexes: [name], listed } }, 1);
  return { ...probed, probe: { table: right.source, name, listed } };
});

function mayHaveFewRows(left: PlanNode, right: PlanNode, context: RuleContext): boolean {
  const isCut = chainOf(left).some(({ op }) => op === 'slice' || op === 'topK');
  const { source, share } = estimateRows(left);
  if (context.demand.stopsEarly || isCut || 'bounds' in source) return true;
  return context.decide(
    (args) => (rowsOfSource(source, args) ?? 0) * share * ROWS_PER_PROBE <= (rowsOfSource(right, args) as number),
  );
}
