import { argument, type Param } from '../../../planner/expr/param.js';
import type { Optimized } from '../../../planner/optimize.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { chainOf, foldPlan, postOrder, withInputs } from '../../../planner/plan/walk.js';
import { QuernError } from '../../errors.js';
import type { Engine, TableSource } from '../engine.js';
import { type Planning, planningOf, type Settings } from '../settings.js';
import { addDerived, optimizeWith } from './optimize-with.js';
import { type ReadPlan, withReadings } from './readings.js';
import { travellingSteps } from './travelling-steps.js';
import { Variants } from './variants.js';

/** A plan that is ready to run in this thread, with its arguments and the planner's notes. */
export interface Planned {
  readonly optimized: Optimized;
  readonly args: unknown[];
  /** Why the terminal runs here, if an engine refused it. */
  readonly refusal?: QuernError;
}

/** Where plans may be kept for later runs: with the query's shape, whose cache is charged for each. */
export interface PlanKeeper {
  readonly shape: object;
  charge(): void;
}

/** A plan with its callbacks read, and what has been made of it. It holds no run's values. */
interface Draft {
  readonly written: ReadPlan;
  readonly keeper: PlanKeeper | undefined;
  /** Keyed by how many of the plan's last nodes run in this thread. */
  readonly placings: Map<number, Placing>;
}

interface Placing {
  readonly placed: PlanNode;
  /** The tables whose engines a run appends to its arguments. */
  readonly tables: readonly Param[];
  /** The nodes at which an engine's region ends. */
  readonly boundaries: readonly PlanNode[];
  readonly optimized: Variants<Optimized>;
}

/** The drafts of a shape under one set of options. */
interface Drafts {
  readonly planning: Planning;
  readonly read: Settings['read'];
  readonly variants: Variants<Draft>;
}

const drafts = new WeakMap<object, readonly Drafts[]>();

/** Whether part of a plan belongs to a database or to threads. */
export function usesEngines(written: PlanNode): boolean {
  return postOrder(written).some((node) => node.op === 'parallel' || isTable(node));
}

/**
 * Plans a query from start to finish: gives each engine its region, optimizes, and has the engines take their parts.
 */
export function planFully(
  lowered: PlanNode,
  args: readonly unknown[],
  settings: Settings,
  explains: boolean,
  keeper?: PlanKeeper,
): Planned {
  const draft = draftOf(lowered, args, settings, keeper);
  const written = draft.written.plan;
  try {
    return attempt(draft, [...args], settings, explains, 0);
  } catch (error) {
    const isRefusal = error instanceof QuernError && ['NOT_TRANSLATABLE', 'NOT_TRANSFERABLE'].includes(error.code);
    if (!isRefusal || written.op !== 'collect') throw error;
    // The engine may have refused only the terminal, so try again with that in this thread. Its nodes are the last
    // ones, and all have the same `step`.
    const chain = chainOf(written);
    const lastStep = chain.findLastIndex((node) => node.step !== written.step);
    return { ...attempt(draft, [...args], settings, explains, chain.length - 1 - lastStep), refusal: error };
  }
}

function draftOf(
  lowered: PlanNode,
  args: readonly unknown[],
  settings: Settings,
  keeper: PlanKeeper | undefined,
): Draft {
  const [planning, read] = [planningOf(settings), settings.read];
  const earlier = (keeper && drafts.get(keeper.shape)) ?? [];
  const known = earlier.find((each) => each.planning === planning && each.read === read);
  const variants = known?.variants ?? new Variants<Draft>();
  const found = variants.find(args);
  if (found !== undefined) return found;

  // A plan for threads is not worth caching, since starting them costs far more than planning.
  const isKept = keeper !== undefined && !postOrder(lowered).some((node) => node.op === 'parallel');
  const written = withReadings(lowered, args, read, travellingSteps(lowered));
  const draft = { written, keeper: isKept ? keeper : undefined, placings: new Map() };
  if (isKept) {
    if (known === undefined) drafts.set(keeper.shape, [...earlier, { planning, read, variants }]);
    variants.add(written.guards, draft);
  }
  return draft;
}

function placingOf({ written, placings }: Draft, args: readonly unknown[], kept: number): Placing {
  let placing = placings.get(kept);
  if (placing === undefined) {
    const tables: Param[] = [];
    const placed = place(written.plan, (table) => ({ param: args.length + tables.push(table) - 1 }), kept, 'here');
    placing = {
      placed,
      tables,
      boundaries: postOrder(placed).filter((node) => node.op === 'local'),
      optimized: new Variants(),
    };
    placings.set(kept, placing);
  }
  return placing;
}

function attempt(draft: Draft, args: unknown[], settings: Settings, explains: boolean, kept: number): Planned {
  const placing = placingOf(draft, args, kept);
  const { placed } = placing;
  for (const table of placing.tables) args.push(argument<TableSource>(table, args).engine);
  for (const node of placing.boundaries) engineOf(node, args)?.check(node.inputs[0] as PlanNode, args, placed);

  let optimized = placing.optimized.find(args);
  if (optimized === undefined) {
    optimized = optimizeWith(placed, args, settings, explains);
    placing.optimized.add(optimized.guards, optimized);
    draft.keeper?.charge();
  }
  addDerived(optimized, args);
  const plan = foldPlan<PlanNode>(optimized.plan, (node, inputs) => {
    const columns = node.op === 'local' ? node.columns : undefined;
    return engineOf(node, args)?.split(inputs[0] as PlanNode, args, settings, columns) ?? withInputs(node, inputs);
  });
  return { optimized: { ...optimized, plan }, args };
}

function engineOf(node: PlanNode, args: readonly unknown[]): Engine | undefined {
  return node.op === 'local' && node.engine !== undefined ? argument(node.engine, args) : undefined;
}

function isTable(node: PlanNode): boolean {
  return node.op === 'source' && node.kind === 'table';
}

/** Gives the argument that will hold a table's engine. */
type EngineOfTable = (table: Param) => Param;

/** Who runs the step that takes a chain as another input. */
type Surroundings = 'here' | 'threads' | 'database';

/**
 * Replaces a chain's `parallel` and `local` nodes by one `local` that names the engine of everything below it. That
 * stands at the first written `local()`, or else below the last `kept` nodes. A table that is another input of a step
 * in a database needs no boundary of its own. Another input of a step on threads keeps its `local()` even without an
 * engine, since that is what exempts the steps below it from travelling.
 */
function place(root: PlanNode, engineOfTable: EngineOfTable, kept: number, around: Surroundings): PlanNode {
  const chain = chainOf(root);
  const source = chain[0] as PlanNode;
  const engine = engineParam(chain, engineOfTable);
  const writtenLocal = chain.findIndex((node) => node.op === 'local');
  const boundary = writtenLocal >= 0 ? writtenLocal : chain.length - kept;
  const isPartOfStatement = around === 'database' && isTable(source) && writtenLocal < 0;
  const needsBoundary = engine === undefined ? around === 'threads' && writtenLocal >= 0 : !isPartOfStatement;
  const below: Surroundings = isTable(source) ? 'database' : engine === undefined ? 'here' : 'threads';
  const aroundAt = (position: number): Surroundings => {
    if (position < boundary && (engine !== undefined || writtenLocal >= 0)) return below;
    return around === 'threads' ? around : 'here';
  };

  let placed = source;
  for (let position = 1; position <= chain.length; position++) {
    if (needsBoundary && position === boundary) {
      placed = { op: 'local', step: 'local', ...(engine && { engine }), inputs: [placed] };
    }
    const node = chain[position];
    if (node === undefined || node.op === 'local' || node.op === 'parallel') continue;
    const others = node.inputs.slice(1).map((input) => place(input, engineOfTable, 0, aroundAt(position)));
    placed = withInputs(node, [placed, ...others]);
  }
  return placed;
}

function engineParam(chain: readonly PlanNode[], engineOfTable: EngineOfTable): Param | undefined {
  const [source] = chain;
  const threads = chain.findLast((node) => node.op === 'parallel')?.engine;
  if (source?.op !== 'source' || source.kind !== 'table') return threads;
  if (threads !== undefined) {
    throw new QuernError(
      'NOT_TRANSLATABLE',
      'parallel: this query runs in its database, and any steps after local() run in this thread, so none is left for ' +
        'workers. Remove parallel(), or feed the workers from a new query: from(() => query).parallel().',
    );
  }
  return engineOfTable(source.source);
}
