import type { Args } from '../expr/param.js';
import type { PlanNode } from '../plan/node.js';
import { providerOf } from '../plan/provider.js';
import { foldPlan } from '../plan/walk.js';
import { labelOf, type StepLabel } from './describe.js';

/**
 * One step of a plan and everything that feeds it. The root is the last step to run.
 * @example from([3, 1, 2]).limit(2).plan().written.inputs.map(({ op, detail }) => [op, detail]) // [['limit', '2']]
 */
export interface PlanTree extends StepLabel {
  /** The steps whose rows it takes: none for a source, and the query itself before any second input. */
  readonly inputs: readonly PlanTree[];
  /** On a source, the statement that a database runs to make its rows. */
  readonly text?: string;
  /** On a source, the plan that runs elsewhere, such as on worker threads, to make its rows. */
  readonly remote?: PlanTree;
}

/**
 * A change that the planner made.
 * @example query.plan().rewrites.map(({ description }) => description)
 */
export interface Rewrite {
  /** The name of the rule that made it. */
  readonly rule: string;
  /** What changed, as a sentence. */
  readonly description: string;
}

/**
 * A change that the planner would have made, had it been sure that the result stays the same.
 * @example query.plan().blocked.map(({ step, fix }) => `${step}: ${fix}`)
 */
export interface Blocked {
  /** The name of the rule that held back. */
  readonly rule: string;
  /** The step that stayed as it was, as `explain()` shows it. */
  readonly step: string;
  /** Why, as a sentence. */
  readonly reason: string;
  /** What would allow it, as a sentence. */
  readonly fix: string;
}

/**
 * What `explain()` tells, as JSON-safe data.
 * @example const { written, optimized, rewrites, blocked } = from(flights).orderBy('delay').limit(5).plan();
 */
export interface PlanReport {
  /** The query's steps as they were written. */
  readonly written: PlanTree;
  /** The plan that runs. */
  readonly optimized: PlanTree;
  /** The changes that lead from one to the other, in the order that they were made. */
  readonly rewrites: readonly Rewrite[];
  /** The changes that were not made. */
  readonly blocked: readonly Blocked[];
}

export type WordedNotes = Pick<PlanReport, 'rewrites' | 'blocked'>;

/** Puts two plans into words. The report shares nothing with the plans, which may be cached. */
export function reportPlans(written: PlanNode, optimized: PlanNode, notes: WordedNotes, args: Args): PlanReport {
  return {
    written: treeOf(written, args),
    optimized: treeOf(optimized, args),
    ...notes,
  };
}

/** All that a tree says about one node, apart from its inputs. */
export function stepOf(node: PlanNode, args: Args): Omit<PlanTree, 'inputs'> {
  const { text, plan } = providerOf(node, args) ?? {};
  return { ...labelOf(node, args), ...(text && { text }), ...(plan && { remote: treeOf(plan, args) }) };
}

/** The steps that feed a source from this thread, if any do. */
export function feederOf(node: PlanNode, args: Args): PlanTree | undefined {
  const input = providerOf(node, args)?.input;
  return input && treeOf(input, args);
}

function treeOf(plan: PlanNode, args: Args): PlanTree {
  const shown = new Set<number>();
  return foldPlan<PlanTree>(plan, (node, inputs) => {
    if (node.op === 'cache' && node.number !== undefined) {
      if (shown.has(node.number)) return { ...stepOf(node, args), note: '· the same rows again', inputs: [] };
      shown.add(node.number);
    }
    const feeder = feederOf(node, args);
    return { ...stepOf(node, args), inputs: feeder ? [feeder] : inputs };
  });
}
