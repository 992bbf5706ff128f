// Finds what became of each written step.
import type { PlanNode } from '../../../planner/plan/node.js';
import type { Step } from '../protocol.js';

export interface TracedStep extends Step {
  mark?: Step['mark'];
  readonly kind: PlanNode['op'] | undefined;
  /** The positions of its values among the query's. A step takes them along when it is rewritten. */
  readonly params: readonly number[];
  readonly inputs: readonly TracedStep[];
}

/** Of two steps that swapped places, the planner moved the one that comes first here. */
const MOVERS: readonly TracedStep['kind'][] = ['filter', 'slice', 'map', 'extend', 'select', 'omit', 'rename'];

export function markSteps(written: TracedStep, optimized: TracedStep): void {
  const before = stepsOf(written);
  const after = stepsOf(optimized);
  const origins = originsOf(after, before);
  for (const step of after) {
    const origin = origins.get(step);
    if (origin === undefined || origin.op !== step.op) step.mark = 'new';
    else if (labelOf(origin) !== labelOf(step)) step.mark = 'changed';
  }

  for (const [step, origin] of origins) {
    for (const earlier of stepsOf(step).slice(1)) {
      const earlierOrigin = origins.get(earlier);
      // A step that is split in two is not its own predecessor.
      if (earlierOrigin === undefined || earlierOrigin === origin || !feeds(origin, earlierOrigin)) continue;
      const mover = readinessToMove(step) > readinessToMove(earlier) ? step : earlier;
      mover.mark = 'moved';
    }
  }

  const kept = new Set([...origins].filter(([step, origin]) => step.op === origin.op).map(([, origin]) => origin));
  for (const step of before) if (!kept.has(step)) step.mark = 'gone';
}

/** The written step that each step came from, by the surest sign that there is. */
function originsOf(steps: readonly TracedStep[], written: readonly TracedStep[]): Map<TracedStep, TracedStep> {
  const origins = new Map<TracedStep, TracedStep>();
  const taken = new Set<TracedStep>();
  const share = (a: TracedStep, b: TracedStep) => a.params.some((param) => b.params.includes(param));
  const signs: ((step: TracedStep, origin: TracedStep) => boolean)[] = [
    (step, origin) => labelOf(step) === labelOf(origin) && share(step, origin),
    (step, origin) => step.kind === origin.kind && share(step, origin),
    (step, origin) => !taken.has(origin) && labelOf(step) === labelOf(origin),
    share,
    (step, origin) => !taken.has(origin) && step.kind === origin.kind,
    (step, origin) => !taken.has(origin) && step.kind === 'topK' && origin.kind === 'slice',
  ];
  for (const isOrigin of signs) {
    for (const step of steps.filter((each) => !origins.has(each))) {
      const origin = written.find((each) => isOrigin(step, each));
      if (origin === undefined) continue;
      origins.set(step, origin);
      taken.add(origin);
    }
  }
  return origins;
}

function readinessToMove({ kind }: TracedStep): number {
  return MOVERS.includes(kind) ? MOVERS.length - MOVERS.indexOf(kind) : 0;
}

function feeds(step: TracedStep, later: TracedStep): boolean {
  return stepsOf(later).includes(step);
}

function labelOf({ op, detail, note }: Step): string {
  return JSON.stringify([op, detail, note]);
}

/** A step, and then all that feed it. */
function stepsOf(root: TracedStep): TracedStep[] {
  const steps = [root];
  // The loop also visits what is appended while it runs.
  for (const step of steps) steps.push(...step.inputs);
  return steps;
}
