import type { Args } from './expr/param.js';
import { type Demand, demandsOnInputs, FULL_DEMAND } from './plan/demand.js';
import { effectsOf } from './plan/effects.js';
import type { PlanNode } from './plan/node.js';
import { isRepeatable, mayWait } from './plan/run-facts.js';
import { postOrder, walkTree, withInputs } from './plan/walk.js';
import { countWithoutScan } from './rules/count-without-scan.js';
import { deferMap } from './rules/defer-map.js';
import { dropUnneededSort } from './rules/drop-unneeded-sort.js';
import { dropUnreadStep } from './rules/drop-unread-step.js';
import { FILTER_RULES } from './rules/filter-rules.js';
import { foldConditions } from './rules/fold-conditions.js';
import { fuseSlices } from './rules/fuse-slices.js';
import { fuseTopK } from './rules/fuse-top-k.js';
import type { Change, Obstacle } from './rules/notes.js';
import { whenProvided } from './rules/provided.js';
import { pruneMapFields } from './rules/prune-map-fields.js';
import { pushSliceBelowMap } from './rules/push-slice-below-map.js';
import { pushSliceIntoSource } from './rules/push-slice-into-source.js';
import { reorderFilters } from './rules/reorder-filters.js';
import type { Passes, Rule, RuleContext } from './rules/rule.js';
import { splitConjunction } from './rules/split-conjunction.js';

/** Rules in the order in which they run. Each batch is repeated until it changes nothing. */
export type Batches = readonly (readonly Rule[])[];

/** Filters move first, while sorts are still sorts; limits are fused into other steps last. */
export const DEFAULT_BATCHES: Batches = [
  [
    whenProvided('drop-lone-cache'),
    whenProvided('fold-conditions', foldConditions()),
    whenProvided('carry-join-condition'),
    ...FILTER_RULES,
    splitConjunction,
    reorderFilters,
    whenProvided('push-implied-filter'),
  ],
  [
    whenProvided('share-subquery'),
    whenProvided('merge-cache-demand'),
    dropUnreadStep,
    dropUnneededSort,
    pruneMapFields,
    whenProvided('prune-fields'),
  ],
  [whenProvided('page-with-top-k'), fuseSlices, pushSliceBelowMap, whenProvided('push-limit-into-concat')],
  [
    whenProvided('keep-top-of-partitions'),
    whenProvided('hash-cross-join'),
    fuseTopK,
    deferMap,
    pushSliceIntoSource,
    countWithoutScan,
    whenProvided('push-into-source'),
  ],
  [whenProvided('join-by-index'), whenProvided('pass-join-keys')],
  [whenProvided('use-index')],
];

/** How to optimize one plan. */
export interface OptimizeOptions {
  readonly args: Args;
  readonly passes: Passes;
  readonly batches?: Batches | undefined;
  /** Whether the run is async even if its plan is not. */
  readonly isAsync?: boolean | undefined;
  /** Whether to keep notes, which only `explain()` needs. */
  readonly explains?: boolean;
}

/** An optimized plan, with what another run needs to share it. It holds none of this run's values. */
export interface Optimized {
  readonly plan: PlanNode;
  /** The plan is right for any run whose arguments give these answers. */
  readonly guards: readonly { readonly question: (args: Args, passes: Passes) => unknown; readonly answer: unknown }[];
  /** A run appends the result of each of these to its arguments, in order. */
  readonly derived: readonly ((args: Args) => unknown)[];
  /** Empty unless it was made for `explain()`. Only then does it hold values, and such a plan is not cached. */
  readonly notes: Notes;
}

/** What the rules did, and what they were kept from doing. */
export interface Notes {
  readonly changes: { readonly rule: Rule; readonly change: Change }[];
  readonly attempts: Attempt[];
}

/** A rule that was held back at one place of a plan, with all that it takes to try it again. */
export interface Attempt {
  readonly rule: Rule;
  readonly node: PlanNode;
  readonly context: RuleContext;
  readonly written: PlanNode;
  readonly blocked: PlanNode;
  readonly obstacle: Obstacle;
}

/** The caps keep planning about linear in the plan's size. Stopping early is safe: every plan on the way is right. */
const MAX_REWRITES_PER_BATCH = 1000;
const MAX_PASSES = 40;
const NODE_VISITS_PER_BATCH = 20_000;

/** Rewrites a plan into one that gives the same result with less work. */
export function optimize(written: PlanNode, options: OptimizeOptions): Optimized {
  const driver = new Driver(written, options);
  const passes = Math.max(2, Math.min(MAX_PASSES, NODE_VISITS_PER_BATCH / postOrder(written).length));
  let plan = written;
  for (const batch of options.batches ?? DEFAULT_BATCHES) plan = driver.runBatch(plan, batch, passes);
  return driver.result(plan);
}

/** Applies rules from the root down, and keeps what they ask and tell. */
class Driver {
  private readonly guards: Optimized['guards'][number][] = [];
  private readonly derived: Optimized['derived'][number][] = [];
  private readonly notes: Notes = { changes: [], attempts: [] };
  private readonly explains: boolean;
  private readonly context: RuleContext & { demand: Demand; isRoot: boolean };
  private readonly args: unknown[];
  /** The rule that is being applied, and where. */
  private rule!: Rule;
  private node!: PlanNode;
  private rewritesLeft = 0;

  constructor(written: PlanNode, { args: givenArgs, passes, explains, isAsync }: OptimizeOptions) {
    const args = [...givenArgs];
    this.args = args;
    this.explains = explains === true;
    const given = args.length;
    let errorFlags = 0;
    this.context = {
      demand: FULL_DEMAND,
      effects: effectsOf(written),
      isRepeatable: isRepeatable(written),
      mayWait: isAsync || mayWait(written),
      isRoot: true,
      decide: (question) => {
        const answer = question(args, passes);
        this.guards.push({ question, answer });
        return answer;
      },
      derive: (compute) => {
        this.derived.push(compute);
        return { param: args.push(compute(args)) - 1 };
      },
      isDerived: ({ param }) => param >= given,
      newErrorFlag: () => errorFlags++,
      rewrote: (change) => {
        if (explains) this.notes.changes.push({ rule: this.rule, change });
      },
      blocked: (blocked, obstacle) => {
        const { rule, node, context } = this;
        if (explains) this.notes.attempts.push({ rule, node, context: { ...context }, written, blocked, obstacle });
      },
    };
  }

  runBatch(start: PlanNode, batch: readonly Rule[], maxPasses: number): PlanNode {
    const blockedBefore = this.notes.attempts.length;
    this.rewritesLeft = MAX_REWRITES_PER_BATCH;
    let plan = start;
    for (let pass = 0; pass < maxPasses; pass++) {
      // Only what is still blocked in the last pass is worth telling.
      this.notes.attempts.length = blockedBefore;
      const next = this.runPass(plan, batch);
      if (next === plan) break;
      plan = next;
    }
    return plan;
  }

  result(rewritten: PlanNode): Optimized {
    const plan = whenProvided('link-caches').apply(rewritten, this.context);
    // Guards are closures that can reach the context. A cached plan must not keep the user's data alive through them.
    if (!this.explains) this.args.length = 0;
    // Trying a fix may ask about values later, which is no part of this plan.
    return { plan, guards: [...this.guards], derived: [...this.derived], notes: this.notes };
  }

  private runPass(root: PlanNode, batch: readonly Rule[]): PlanNode {
    return walkTree<{ node: PlanNode; demand: Demand }, PlanNode>(
      { node: root, demand: FULL_DEMAND },
      (visit) => {
        this.context.demand = visit.demand;
        this.context.isRoot = visit.node === root;
        visit.node = this.settle(visit.node, batch);
        const demands = demandsOnInputs(visit.node, visit.demand, this.context.effects);
        return visit.node.inputs.map((node, position) => ({ node, demand: demands[position] as Demand }));
      },
      ({ node }, inputs) => withInputs(node, inputs),
    );
  }

  /** Applies rules at one place until none fires there. */
  private settle(start: PlanNode, batch: readonly Rule[]): PlanNode {
    let node = start;
    for (let position = 0; position < batch.length && this.rewritesLeft > 0; position++) {
      const candidate = batch[position] as Rule;
      this.rule = candidate;
      this.node = node;
      const next = candidate.apply(node, this.context);
      if (next === node) continue;
      node = next;
      this.rewritesLeft--;
      position = -1;
    }
    return node;
  }
}
