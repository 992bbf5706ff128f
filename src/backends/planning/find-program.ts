import { BoundedCache } from '../../../planner/bounded-cache.js';
import type { Optimized } from '../../../planner/optimize.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { Program } from '../program.js';
import { type Planning, planningOf, type Settings } from '../settings.js';
import type { Step } from '../step.js';
import { lower } from './lower.js';
import { addDerived, optimizeWith, suits } from './optimize-with.js';
import { type planFully, usesEngines } from './place.js';
import { withReadings } from './readings.js';
import { MAX_CACHED_STEPS, type Shape, ShapeCache } from './shape-cache.js';

/** One plan of a shape. A shape has several where a rule looked at its values, or its helpers differ. */
interface Variant {
  readonly planning: Planning;
  readonly read: Settings['read'];
  readonly guards: Optimized['guards'];
  readonly optimized: Optimized;
  readonly program: Program;
}

const MAX_VARIANTS = 4;

/** For a plan and its generated code, in the cache's units. */
const WEIGHT_PER_STEP = 20;

/** For two plans, and what an engine keeps for each. */
const ENGINE_WEIGHT_PER_STEP = 100;

/** Provided along with the first engine, so that a bundle without any has none of it. */
export const engines = {} as { planFully: typeof planFully };

const shapes = new ShapeCache<Variant[]>();
const plansWithEngines = /* @__PURE__ */ new WeakMap<Shape<Variant[]>, PlanNode>();

/**
 * The program for a query, from the cache if its shape has been seen. Fills `args` with the values for this run.
 * @example const args = []; findProgram(root, settings, args).start(args, settings);
 */
export function findProgram(root: Step, settings: Settings, args: unknown[]): Program {
  const shape = shapes.find(root, args);
  const planning = planningOf(settings);
  if (shape.entry !== undefined && settings.batches === undefined) {
    for (const variant of shape.entry) {
      if (variant.planning !== planning || variant.read !== settings.read || !suits(variant.guards, args)) continue;
      addDerived(variant.optimized, args);
      return variant.program;
    }
  }
  return planProgram(root, settings, args, shape);
}

function planProgram(root: Step, settings: Settings, args: unknown[], shape: Shape<Variant[]>): Program {
  const known = plansWithEngines.get(shape);
  const written = known ?? lower(root).plan;
  if (known !== undefined || usesEngines(written)) {
    const isKept = settings.batches === undefined && root.size <= MAX_CACHED_STEPS;
    if (isKept && known === undefined) plansWithEngines.set(shape, written);
    const keeper = isKept ? { shape, charge: () => shapes.charge(ENGINE_WEIGHT_PER_STEP * root.size) } : undefined;
    // What an engine makes of its part may depend on the values, so it is asked in each run.
    const planned = engines.planFully(written, args, settings, false, keeper);
    args.length = 0;
    for (const value of planned.args) args.push(value);
    return programOf(planned.optimized.plan);
  }

  const { read } = settings;
  const linked = withReadings(written, args, read);
  const optimized = optimizeWith(linked.plan, args, settings, false);
  const program = new Program(optimized.plan);
  if (settings.batches === undefined && root.size <= MAX_CACHED_STEPS) {
    const guards = [...linked.guards, ...optimized.guards];
    shape.entry = [{ planning: planningOf(settings), read, guards, optimized, program }, ...(shape.entry ?? [])].slice(
      0,
      MAX_VARIANTS,
    );
    shapes.charge(WEIGHT_PER_STEP * root.size);
  }
  addDerived(optimized, args);
  return program;
}

const programsByPlan = /* @__PURE__ */ new WeakMap<PlanNode, Program>();
const programsByText = new BoundedCache<string, Program>(500_000, (text) => text.length + 1000);

/**
 * The program for a plan that needs no more planning, such as the part of a query that a worker is given.
 * @example programOf(plan).value(args, settings)
 */
export function programOf(plan: PlanNode): Program {
  const known = programsByPlan.get(plan);
  if (known !== undefined) return known;
  const made = new Program(plan);
  const program = made.isCompilable ? programsByText.getOrCreate(JSON.stringify(plan), () => made) : made;
  programsByPlan.set(plan, program);
  return program;
}
