import { BoundedCache } from '../../../planner/bounded-cache.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { Program } from '../program.js';
import type { Settings } from '../settings.js';
import { type PlanKeeper, planFully } from './place.js';

/**
 * The program for what is left of a plan once threads or a database have taken their part. Replaces `args` with that
 * program's. What an engine makes of its part may depend on the values, so it is asked in each run.
 */
export function programWithEngines(
  written: PlanNode,
  args: unknown[],
  settings: Settings,
  keeper?: PlanKeeper,
): Program {
  const planned = planFully(written, args, settings, false, keeper);
  args.length = 0;
  for (const value of planned.args) args.push(value);
  return programOf(planned.optimized.plan);
}

const programsByPlan = /* @__PURE__ */ new WeakMap<PlanNode, Program>();
const programsByText = new BoundedCache<string, Program>(500_000, (text) => text.length + 1000);

/** The program for a plan that needs no more planning, such as the part of a query that a worker is given. */
export function programOf(plan: PlanNode): Program {
  const known = programsByPlan.get(plan);
  if (known !== undefined) return known;
  const made = new Program(plan);
  const program = made.isCompilable ? programsByText.getOrCreate(JSON.stringify(plan), () => made) : made;
  programsByPlan.set(plan, program);
  return program;
}
