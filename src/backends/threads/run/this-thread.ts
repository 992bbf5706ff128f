import type { PlanNode } from '../../../../planner/plan/node.js';
import { valuesOf } from '../../../../planner/plan/node-values.js';
import { postOrder } from '../../../../planner/plan/walk.js';
import { provideEverything } from '../../catalog/everything.js';
import { programOf } from '../../prepare/engine-programs.js';
import type { Surroundings } from '../plan/stage.js';
import { loadImported } from '../transfer/load-imported.js';
import { BatchReader } from './batch-reader.js';
import { YieldingRun } from './yielding-run.js';

/** A copy of a run's arguments, with the functions that `imported` stands for in these nodes. */
export async function withImported(nodes: readonly PlanNode[], args: readonly unknown[]): Promise<unknown[]> {
  const loaded = [...args];
  for (const { param, callback } of nodes.flatMap(valuesOf)) {
    if (callback?.imported) loaded[param.param] = await loadImported(callback.imported.url, callback.imported.name);
  }
  return loaded;
}

/** Starts a plan in this thread. Aborting `stopped` closes it, also during a wait. */
export async function openHere(plan: PlanNode, surroundings: Surroundings, stopped: AbortSignal): Promise<BatchReader> {
  const args = await withImported(postOrder(plan), surroundings.args);
  stopped.throwIfAborted();
  // This file is loaded on demand, which under a CommonJS loader such as tsx's gives it a catalog of its own.
  provideEverything();
  const run = programOf(plan).start(args, { ...surroundings.settings, isAsync: true }, YieldingRun);
  return new BatchReader(run.open(plan), run, stopped);
}

/** The rows of a plan that runs in this thread, in batches of at most `size`. */
export async function* rowsHere(plan: PlanNode, surroundings: Surroundings, stopped: AbortSignal, size: number) {
  const reader = await openHere(plan, surroundings, stopped);
  try {
    for (let rows = await reader.take(size); rows.length > 0; rows = await reader.take(size)) yield rows;
  } finally {
    await reader.close();
  }
}
