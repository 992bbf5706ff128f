import { argument } from '../expr/param.js';
import type { Tally } from '../plan/collector-spec.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';
import { isPureThroughout } from '../plan/subtree-facts.js';
import { withInput } from '../plan/walk.js';
import { stackedOn } from './filter-move.js';
import { isInDatabase } from './placement.js';
import { type Rule, rule } from './rule.js';

/**
 * Counts a page's total ahead of its sort. The page is then an ordinary slice, which can become a top-k.
 *
 * Safe because a sort pulls every row once any of its own is needed, and the steps after it neither drop rows nor have
 * effects. It must not fire for an empty page, which would pull nothing. A database counts for itself.
 */
export const pageWithTopK: Rule = rule('page-with-top-k', ['collect'], (collect, context) => {
  const page = collect.collector;
  if (page.name !== 'page' || page.tally !== undefined || isInDatabase(collect)) return collect;

  const after = stepsWhile(collect.inputs[0], (step) => step.op !== 'recheck' && isOneToOne(step));
  const rechecks = stepsWhile(after.input, (step) => step.op === 'recheck');
  const sort = rechecks.input;
  if (sort.op !== 'sort') return collect;
  // A recheck's error is owed for every row, on the page or not, so it goes ahead of the sort. No effect may see that.
  if (rechecks.steps.length > 0 && (context.effects.changes !== 'nothing' || !isPureThroughout(sort))) return collect;
  if (context.decide((args) => argument(page.end, args) === 0)) return collect;

  const tally = context.derive((): Tally => ({ rows: 0 }));
  // The count goes ahead of the maps, so that those can still be deferred.
  const before = stepsWhile(stackedOn(sort.inputs[0], rechecks.steps), isOneToOne);
  const counted: PlanNode = { op: 'tally', step: 'tally', tally, inputs: [before.input] };
  const sorted = withInput(sort, stackedOn(counted, before.steps));
  const slice: PlanNode = { op: 'slice', step: 'page', start: page.start, end: page.end, inputs: [sorted] };
  context.rewrote({ kind: 'total-counted', node: sort });
  return { ...collect, collector: { ...page, tally }, inputs: [stackedOn(slice, after.steps)] };
});

function isOneToOne(step: PlanNode): boolean {
  const { keepsCount, rowByRow, usage } = factsOf(step);
  return keepsCount === true && rowByRow === true && usage.impurity === undefined;
}

/** The unbroken run of such steps that ends in `last`, last first, and what they read from. */
function stepsWhile(last: PlanNode, test: (step: PlanNode) => boolean): { steps: PlanNode[]; input: PlanNode } {
  const steps: PlanNode[] = [];
  let input = last;
  for (; test(input); input = input.inputs[0] as PlanNode) steps.push(input);
  return { steps, input };
}
