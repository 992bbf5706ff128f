import type { Args } from '../../../planner/expr/param.js';
import { type Optimized, optimize } from '../../../planner/optimize.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { assumingPure } from '../../../planner/plan/vouch.js';
import type { Passes } from '../../../planner/rules/rule.js';
import { provided } from '../../expressions/provided.js';
import { planningOf, type Settings } from '../settings.js';
import { refuseMisusedCallbacks } from './misused-callbacks.js';

/**
 * Two operands that cannot be compared prove no contradiction. The rows will raise the error, if there is one. Nor does
 * text that is a number: `between ['2', '10']` holds no text, but a decimal must refuse it.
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
  return optimize(plan, { args, passes, batches: planning === 'none' ? [] : settings.batches, explains });
}

/** Appends the values that a plan computes from the others, such as a fused limit. */
export function addDerived({ derived }: Optimized, args: unknown[]): void {
  for (const compute of derived) args.push(compute(args));
}
