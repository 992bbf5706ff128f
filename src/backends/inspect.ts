import { type Analysis, reportAnalysis } from '../../planner/explain/analysis.js';
import { renderMermaid } from '../../planner/explain/mermaid.js';
import { type Blocked, type PlanReport, reportPlans } from '../../planner/explain/report.js';
import { renderText } from '../../planner/explain/text.js';
import { wordNotes } from '../../planner/explain/word-notes.js';
import type { Args } from '../../planner/expr/param.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { MeasuredRun } from './interpret/measured-run.js';
import { lower } from './prepare/lower.js';
import { planFully } from './prepare/place.js';
import { Program } from './program.js';
import { failure, mayBeAdded } from './run.js';
import type { Settings } from './settings.js';
import type { Step } from './step.js';

/** Both plans of a query and the planner's notes, as data. No source is touched. */
export function planQuery(root: Step, settings: Settings): PlanReport {
  const written = lower(root);
  const { optimized, args, refusal } = planFully(written.plan, written.args, settings, true);
  const { rewrites, blocked } = wordNotes(optimized.notes, args);
  const terminal = refusal?.code === 'NOT_TRANSLATABLE' ? [terminalRunsHere(written.plan.step, refusal)] : [];
  return reportPlans(written.plan, optimized.plan, { rewrites, blocked: [...terminal, ...blocked] }, args);
}

function terminalRunsHere(step: string, refusal: Error): Blocked {
  const { message } = refusal.cause instanceof Error ? refusal.cause : refusal;
  return {
    rule: 'run-in-database',
    step: `${step} runs here, and may read every row from the database`,
    reason: message,
    fix: 'narrow the rows first with steps that translate, such as where, groupBy and limit',
  };
}

/** The same as text, or as a Mermaid diagram. */
export function explainQuery(root: Step, settings: Settings, format: 'text' | 'mermaid'): string {
  const report = planQuery(root, settings);
  return format === 'mermaid' ? renderMermaid(report) : renderText(report);
}

/** The plan that would run in this thread, after engines have taken their parts. */
export function optimizedPlanOf(root: Step, settings: Settings): { plan: PlanNode; args: Args } {
  const written = lower(root);
  const { optimized, args } = planFully(written.plan, written.args, settings, false);
  return { plan: optimized.plan, args };
}

/** Runs a query in the interpreter, and reports rows and time for each node. */
export function analyzeQuery(root: Step, settings: Settings): Analysis | Promise<Analysis> {
  let started: { program: Program; run: MeasuredRun; args: Args };
  try {
    const { plan, args } = optimizedPlanOf(root, settings);
    const program = new Program(plan);
    started = { program, run: program.start([...args], settings, MeasuredRun) as MeasuredRun, args };
  } catch (error) {
    return failure(error, root, settings);
  }

  const { program, run, args } = started;
  const report = (): Analysis => {
    run.charge(undefined);
    return reportAnalysis(program.plan, args, run.measures);
  };
  const analyzeAsWritten = (error: unknown): Analysis | Promise<Analysis> => {
    if (!mayBeAdded(error, program, settings)) throw error;
    return analyzeQuery(root, { ...settings, optimize: false });
  };
  try {
    const result = program.value(run, { compile: false });
    return run.isAsync ? (result as Promise<unknown>).then(report, analyzeAsWritten) : report();
  } catch (error) {
    return analyzeAsWritten(error);
  }
}
