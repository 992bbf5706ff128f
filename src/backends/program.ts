import { argument } from '../../planner/expr/param.js';
import type { NodeOf, PlanNode } from '../../planner/plan/node.js';
import { postOrder } from '../../planner/plan/walk.js';
import { isReadByPosition } from '../../planner/rules/push-slice-into-source.js';
import type { CustomSource } from '../feeds/scan.js';
import { checkedSource, discardIfUnread, sourceKindOf } from '../feeds/sources.js';
import { holdFailures } from '../feeds/streams.js';
import { sizeOf } from '../operators/sources.js';
import { type Compiled, compile, MAX_COMPILED_NODES } from './compile/compile.js';
import { pullAsync, pullRows, pullValue } from './interpret/drive.js';
import { Run } from './run-state.js';
import { processSettings, type Settings } from './settings.js';

/** With `compile: 'auto'`, a plan is compiled for an input of this size, or once it has run this often. */
const ROWS_WORTH_COMPILING = 1000;
const RUNS_WORTH_COMPILING = 10;

/** A plan that is ready to run, shared by every query of its shape. It chooses between interpreting and compiling. */
export class Program {
  /** Whether every run is async. If not, a source function may still make one so. */
  readonly isAsync: boolean;
  readonly isCompilable: boolean;

  private readonly sources: readonly NodeOf<'source' | 'range'>[];
  private readonly sourcesToStart: readonly NodeOf<'source'>[];
  private runs = 0;
  /** By mode: see `compiledFor`. `null` where compiling is not possible. */
  private readonly compiled: (Compiled | null | undefined)[] = [];

  constructor(readonly plan: PlanNode) {
    const nodes = postOrder(plan);
    // The uses of a cache have the very same sources, which are started once.
    this.sources = [...new Set(nodes)].filter((node) => node.op === 'source' || node.op === 'range');
    const userSources = this.sources.filter((node) => node.op === 'source');
    this.sourcesToStart = userSources.filter(({ kind }) => ['function', 'async', 'custom'].includes(kind));
    this.isAsync =
      nodes.some(({ op }) => op === 'mapAsync') || userSources.some(({ kind }) => ['async', 'external'].includes(kind));
    this.isCompilable = nodes.length <= MAX_COMPILED_NODES;
  }

  /** Starts a run. Source functions and scans are called now, and what they give takes their place in `args`. */
  start(args: unknown[], settings: Settings, RunOfKind: typeof Run = Run): Run {
    let isAsync = this.isAsync || settings.isAsync === true;
    if (this.sourcesToStart.length === 0) return new RunOfKind(args, isAsync, settings.signals);

    const made: unknown[] = [];
    try {
      for (const node of this.sourcesToStart) {
        const { kind, source, step } = node;
        if (kind === 'custom') {
          const scan = argument<CustomSource>(source, args).start(node, args);
          args[source.param] = scan;
          made.push(scan);
          isAsync ||= scan.isAsync;
        }
        if (kind === 'function') {
          const makeSource = argument<() => unknown>(source, args);
          args[source.param] = checkedSource(makeSource(), step);
          made.push(args[source.param]);
        }
        if (sourceKindOf(argument(source, args)) !== 'async') continue;
        isAsync = true;
        holdFailures(argument(source, args));
      }
    } catch (error) {
      for (const source of made) discardIfUnread(source);
      throw error;
    }
    return new RunOfKind(args, isAsync, settings.signals, made);
  }

  /** Runs a plan that ends in a terminal. An async run gives a promise. */
  value(run: Run, settings: Settings): unknown {
    if (run.isAsync) return this.asyncValue(run, settings);
    run.checkAborted?.();
    const compiled = this.compiledFor(run, settings);
    return compiled === null ? pullValue(run.open(this.plan)) : compiled(run);
  }

  /** Runs a plan that gives rows, synchronously. */
  rows(run: Run, settings: Settings): IterableIterator<unknown> {
    const compiled = this.compiledFor(run, settings);
    return compiled === null ? pullRows(run.open(this.plan)) : (compiled(run) as IterableIterator<unknown>);
  }

  private async asyncValue(run: Run, settings: Settings): Promise<unknown> {
    run.listen();
    try {
      run.checkAborted?.();
      const compiled = this.compiledFor(run, settings);
      return compiled === null ? (await pullAsync(run.open(this.plan), run)).value : await compiled(run);
    } finally {
      run.release();
    }
  }

  private compiledFor(run: Run, settings: Settings): Compiled | null {
    const wanted = settings.compile ?? processSettings.compile;
    if (wanted === false || !this.isCompilable) return null;

    const mode = (run.isAsync ? 1 : 0) + (run.checkAborted ? 2 : 0) + (run.turns ? 4 : 0);
    const known = this.compiled[mode];
    if (known !== undefined) return known;
    if (wanted === 'auto' && ++this.runs < RUNS_WORTH_COMPILING && this.hasSmallInput(run)) return null;
    const compiled = compile(this.plan, run) ?? null;
    this.compiled[mode] = compiled;
    return compiled;
  }

  private hasSmallInput({ args }: Run): boolean {
    return this.sources.every((source) => isReadByPosition(source) && sizeOf(source, args) < ROWS_WORTH_COMPILING);
  }
}
