// `plan()` gives only words. To name sources and to follow a step from one plan to the other, this also looks at the
// planner's own nodes, which no public export gives.
import type { Analysis, PlanTree } from 'quern';
import { type Args, argument } from '../../../planner/expr/param.js';
import { effectsUpTo } from '../../../planner/plan/effects.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { valuesOf } from '../../../planner/plan/node-values.js';
import { optimizedPlanOf } from '../../../src/backends/inspect.js';
import { partsOf } from '../../../src/query/internal.js';
import { fixedCollectStep } from '../../../src/query/steps/terminals.js';
import type { Plans, Step } from '../protocol.js';
import { markSteps, type TracedStep } from './marks.js';
import type { AnyQuery } from './script.js';

type Names = ReadonlyMap<unknown, string>;

export function plansOf(query: AnyQuery, names: Names): Plans {
  const off = inspect(query.options({ optimize: false }), names);
  const on = inspect(query, names);
  const { rewrites, blocked } = on.report;
  const areIdentical =
    rewrites.length === 0 && JSON.stringify(on.report.optimized) === JSON.stringify(off.report.optimized);
  if (!areIdentical) markSteps(off.steps, on.steps);
  return { written: off.steps, optimized: on.steps, rewrites, blocked, areIdentical, mayVary: off.hasEffects };
}

/** Puts a run's figures on its plan. A script may make another query each time, and then has none. */
export function withCounts(step: Step, analysis: Analysis | undefined): Step {
  if (analysis?.op !== step.op) return step;
  const inputs = step.inputs.map((input, position) => withCounts(input, analysis.inputs[position]));
  return { ...step, inputs, ran: analysis.ran, rowsOut: analysis.rowsOut };
}

function inspect(query: AnyQuery, names: Names) {
  const report = query.plan();
  const { step, settings } = partsOf(query, 'plan');
  const { plan, args } = optimizedPlanOf(fixedCollectStep(step, 'toArray', 'toArray'), settings);
  const steps = trace(report.optimized, plan, args, names);
  return { report, steps, hasEffects: effectsUpTo(plan).cause !== undefined };
}

function trace(tree: PlanTree, node: PlanNode | undefined, args: Args, names: Names): TracedStep {
  const name = node?.op === 'source' ? names.get(argument(node.source, args)) : undefined;
  return {
    op: tree.op,
    detail: name === undefined ? tree.detail : withName(tree.detail, name),
    note: tree.note,
    kind: node?.op,
    params: node === undefined ? [] : valuesOf(node).map(({ param }) => param.param),
    inputs: tree.inputs.map((input, position) => trace(input, node?.inputs[position], args, names)),
  };
}

/** The name takes the place of a bare kind, as in `from(array)`. A source with a label of its own keeps that. */
function withName(detail: string, name: string): string {
  return detail.replace(/^(array|iterable|async|function|table)(?=,|$)/, () => name);
}
