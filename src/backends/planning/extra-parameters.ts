import { showSource } from '../../../planner/explain/show-source.js';
import type { Callback } from '../../../planner/expr/expr.js';
import { type Args, argument } from '../../../planner/expr/param.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { valuesOf } from '../../../planner/plan/node-values.js';
import { postOrder } from '../../../planner/plan/walk.js';
import { readCallback } from '../../../planner/read/read-callback.js';
import { QuernError } from '../../errors.js';

/**
 * Refuses a callback that computes with a parameter which it is never given, such as the index of `(row, i) => i < 3`.
 * Its `length` would not tell, since an optional parameter counts too, as in `map(JSON.parse)`. This is checked once
 * for each shape, and not by the builder, whose work is repeated in every call.
 */
export function refuseExtraParameters(written: PlanNode, args: Args): void {
  for (const node of postOrder(written)) {
    // Its callback gets a second argument, with the signal.
    if (node.op === 'mapAsync') continue;
    for (const { role, callback } of valuesOf(node)) {
      if (callback === undefined) continue;
      if (role === 'callback') checkCallback(callback, 1, node.step, args);
      if (role === 'reducer') checkCallback(callback, 2, node.step, args);
    }
  }
}

function checkCallback({ source, fn, bound }: Callback, given: 1 | 2, step: string, args: Args): void {
  const reading = readCallback(source);
  if (bound !== undefined || !reading.readable) return;
  // A helper has a name, and may have other callers that give it more.
  const isInPlace = argument<{ name: unknown }>(fn, args).name === '';
  if ((isInPlace ? reading.neededInPlace : reading.neededParameters) <= given) return;
  const passed = given === 1 ? 'the row alone' : 'the result and the row alone';
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: ${showSource(source)} needs a parameter that it will not get, since it is given ${passed}. ` +
      'For an index, call indexed() first. For a comparator, use sorted() or comparing().',
  );
}
