import type { Args } from '../../../planner/expr/param.js';
import { type Optimized, optimize } from '../../../planner/optimize.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { assumingPure } from '../../../planner/plan/vouch.js';
import type { Passes } from '../../../planner/rules/rule.js';
import { provided } from '../../expressions/provided.js';
import { planningOf, type Settings } from '../settings.js';
import { refuseMisusedCallbacks } from './misused-callbacks.js';

/**
 * Tests one operand of a `where` against another, for the rules that look for contradictions. Where the test proves
 * nothing it answers `true`. That is so if it throws, since a row will raise that error if it is real. It is also so
 * for text that spells a number: no text lies `between ['2', '10']`, but a decimal in a row must still get its error.
 */
export const passes: Passes = (value, operator, operand) => {
  if (typeof value === 'string' && /^[+-]?[\d.]+$/.test(value)) return true;
  try {
    return provided.createTest(operator, operand)(value);
  } catch {
    return true;
  }
};

/** Checks the callbacks of a plan that has its readings, and optimizes it unless the settings say not to. */
export function optimizeWith(written: PlanNode, args: Args, settings: Settings, explains: boolean): Optimized {
  refuseMisusedCallbacks(written, args);
  const planning = planningOf(settings);
  const plan = planning === 'assumed' ? assumingPure(written) : written;
  const batches = planning === 'none' ? [] : settings.batches;
  return optimize(plan, { args, passes, batches, explains, isAsync: settings.isAsync });
}

/** Appends the values that a plan computes from the others, such as a fused limit. */
export function addDerived({ derived }: Optimized, args: unknown[]): void {
  for (const compute of derived) args.push(compute(args));
}
