import type { Args } from '../../planner/expr/param.js';
import type { NodeOf, PlanNode } from '../../planner/plan/node.js';
import type { Provider } from '../../planner/plan/provider.js';
import type { Settings } from './settings.js';

/**
 * Something that runs part of a plan elsewhere: a database, or threads.
 *
 * An engine is given a region: the steps before the first `local()`, without the `parallel` node. Where there is no
 * `local()`, it is first offered the region with the terminal's nodes on top. If it refuses that with
 * `NOT_TRANSLATABLE` or `NOT_TRANSFERABLE`, it is offered the region without them, and the terminal runs here.
 * Neither method may touch a source, since `explain()` calls them too.
 */
export interface Engine {
  /** The parser, from an engine that needs it and may be given a query of `quern/lite`. */
  readonly read?: Settings['read'];
  /**
   * Throws if the region as written cannot run, so that an error does not depend on what the planner could drop.
   * `query` is the whole plan that it is part of.
   */
  check(written: PlanNode, args: Args, query: PlanNode): void;
  /**
   * Gives a plan with the same meaning as the optimized region, to run in this thread. In it, `external` sources stand
   * for the work done elsewhere; the engine appends their values to `args`. It is called for each run. With
   * `columns`, only those fields of the region's rows are read afterwards.
   */
  split(optimized: PlanNode, args: unknown[], settings: Settings, columns?: readonly string[]): PlanNode;
}

/** The node of a source that stands for work done elsewhere. Its value is appended to `args`. */
export function externalNode(step: string, source: Provider, args: unknown[]): NodeOf<'source'> {
  return { op: 'source', step, kind: 'external', source: { param: args.push(source) - 1 }, inputs: [] };
}

/** The value of a `table` source. */
export interface TableSource extends Provider {
  readonly engine: Engine;
}
