import { showSourceAsItIs } from '../../../planner/explain/show-source.js';
import { type Callback, readingOf } from '../../../planner/expr/expr.js';
import { type Args, argument } from '../../../planner/expr/param.js';
import type { Term } from '../../../planner/expr/term.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { valuesOf } from '../../../planner/plan/node-values.js';
import { postOrder } from '../../../planner/plan/walk.js';
import { QuernError } from '../../errors.js';

/**
 * Refuses the callbacks whose source shows a mistake that would give a wrong answer. This is checked once for each
 * shape, and not by the builder, whose work is repeated in every call.
 */
export function refuseMisusedCallbacks(written: PlanNode, args: Args): void {
  for (const node of postOrder(written)) {
    // Its callback gets a second argument, with the signal.
    if (node.op === 'mapAsync') continue;
    for (const { role, callback, owner } of valuesOf(node)) {
      if (callback === undefined) continue;
      if (role === 'callback') refuseExtraParameters(callback, 1, node.step, args);
      if (role === 'reducer') refuseExtraParameters(callback, 2, node.step, args);
      if (owner === 'countValues') refuseCountedTest(callback);
    }
  }
}

function refuseCountedTest(callback: Callback): void {
  const reading = readingOf(callback);
  if (!reading.readable || !isTest(reading.body)) return;
  throw new QuernError(
    'BAD_ARGUMENT',
    `count: the selector ${showSourceAsItIs(callback.source)} returns true or false, and false would be counted too. ` +
      'Use filtering(test, count()).',
  );
}

/** Whether a term is made of comparisons and negations, and so gives `true` or `false` for any row. */
function isTest(term: Term): boolean {
  if (term.kind === 'logical') return isTest(term.left) && isTest(term.right);
  if (term.kind === 'unary') return term.operator === '!';
  return term.kind === 'binary' && ['===', '!==', '==', '!=', '<', '<=', '>', '>='].includes(term.operator);
}

/** How many arguments a callback surely needs. */
function neededBy({ reading }: Callback, fn: { name: unknown; length: number }): number {
  // A helper has a name, and may have other callers that give it more. So its `length` tells nothing: `map(JSON.parse)`.
  const isInPlace = fn.name === '';
  if (reading === undefined) return isInPlace ? fn.length : 0;
  if (!reading.readable) return 0;
  return isInPlace ? reading.neededInPlace : reading.neededParameters;
}

/** Refuses a callback that computes with a parameter which it is never given, such as the index of `(row, i) => i < 3`. */
function refuseExtraParameters(callback: Callback, given: 1 | 2, step: string, args: Args): void {
  const { source, fn, bound } = callback;
  if (bound !== undefined || neededBy(callback, argument(fn, args)) <= given) return;
  const passed = given === 1 ? 'the row alone' : 'the result and the row alone';
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: ${showSourceAsItIs(source)} needs a parameter that it will not get, since it is given ${passed}. ` +
      'For an index, call indexed() first. For a comparator, use sorted() or comparing().',
  );
}
