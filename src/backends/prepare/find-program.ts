import type { Optimized } from '../../../planner/optimize.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { Program } from '../program.js';
import { type Planning, planningOf, type Settings } from '../settings.js';
import type { Step } from '../step.js';
import type { programWithEngines } from './engine-programs.js';
import { lower } from './lower.js';
import { addDerived, optimizeWith } from './optimize-with.js';
import { usesEngines } from './place.js';
import { withReadings } from './readings.js';
import { MAX_CACHED_STEPS, type Shape, ShapeCache } from './shape-cache.js';
import { Variants } from './variants.js';

/** The plans of a shape under one set of options. It has several where a rule looked at its values, or its helpers differ. */
interface Plans {
  readonly planning: Planning;
  readonly read: Settings['read'];
  readonly isAsync: Settings['isAsync'];
  readonly variants: Variants<{ readonly optimized: Optimized; readonly program: Program }>;
}

/** What each step of a plan and its generated code counts against the capacity of the shape cache. */
const WEIGHT_PER_STEP = 20;

/** The same for a query with an engine, which keeps two plans and whatever the engine caches for each. */
const ENGINE_WEIGHT_PER_STEP = 100;

/** Set when the first engine is used, so that a bundle without threads or databases leaves this code out. */
export const engines = {} as { programWithEngines: typeof programWithEngines };

const shapes = new ShapeCache<Plans[]>();
const plansWithEngines = /* @__PURE__ */ new WeakMap<Shape<Plans[]>, PlanNode>();

/** The program for a query, from the cache if its shape has been seen. Fills `args` with the values for this run. */
export function findProgram(root: Step, settings: Settings, args: unknown[]): Program {
  const shape = shapes.find(root, args);
  const known = settings.batches === undefined ? plansOf(shape, settings).variants.find(args) : undefined;
  if (known === undefined) return planProgram(root, settings, args, shape);
  addDerived(known.optimized, args);
  return known.program;
}

function plansOf(shape: Shape<Plans[]>, settings: Settings): Plans {
  const planning = planningOf(settings);
  const { read, isAsync } = settings;
  shape.entry ??= [];
  for (const plans of shape.entry) {
    if (plans.planning === planning && plans.read === read && plans.isAsync === isAsync) return plans;
  }
  const plans: Plans = { planning, read, isAsync, variants: new Variants() };
  shape.entry.push(plans);
  return plans;
}

function planProgram(root: Step, settings: Settings, args: unknown[], shape: Shape<Plans[]>): Program {
  const known = plansWithEngines.get(shape);
  const written = known ?? lower(root).plan;
  if (known !== undefined || usesEngines(written)) {
    const isKept = settings.batches === undefined && root.size <= MAX_CACHED_STEPS;
    if (isKept && known === undefined) plansWithEngines.set(shape, written);
    const keeper = isKept ? { shape, charge: () => shapes.charge(ENGINE_WEIGHT_PER_STEP * root.size) } : undefined;
    return engines.programWithEngines(written, args, settings, keeper);
  }

  const linked = withReadings(written, args, settings.read);
  const optimized = optimizeWith(linked.plan, args, settings, false);
  const program = new Program(optimized.plan);
  if (settings.batches === undefined && root.size <= MAX_CACHED_STEPS) {
    plansOf(shape, settings).variants.add([...linked.guards, ...optimized.guards], { optimized, program });
    shapes.charge(WEIGHT_PER_STEP * root.size);
  }
  addDerived(optimized, args);
  return program;
}
