import { availableParallelism } from 'node:os';
import { postOrder } from '../../../planner/plan/walk.js';
import { readCallback } from '../../../planner/read/read-callback.js';
import { QuernError } from '../../errors.js';
import { provideEverything } from '../catalog/everything.js';
import type { Engine } from '../engine.js';
import { checkRegion } from './check/steps.js';
import { splitRegion } from './plan/split.js';
import { takeSnapshot } from './transfer/snapshot.js';

// How a query runs on threads:
// - `check/` refuses a region (the steps before `local()`) that could not run on a worker.
// - `plan/` cuts the optimized region into stages: consecutive steps that workers can run on parts of one input. Each
//   stage becomes a source in the plan that runs in the caller's thread, which comments call "this thread" or "here".
// - `run/` describes a stage as a job, cuts its input into parts, and gives the pool a task for each part. It puts the
//   outcomes back in order or, for a fold (a step that collects rows into states), merges them.
// - `worker/` rebuilds a job's callbacks, and runs the ordinary backends on one part. Workers always load `dist/`, so
//   build before running the source.
// - `transfer/` has the messages, and packs the rows, values and errors in them.

/** Each thread takes tens of megabytes, so a number beyond this is a mistake that would end the process. */
const MAX_WORKERS = 512;

/** The engine behind `parallel()`. It starts no thread, and loads no pool, until a query's rows are pulled. */
export function createThreadEngine(workers: number | undefined): Engine {
  if (workers !== undefined && workers > MAX_WORKERS) {
    const fix = `Pass at most ${MAX_WORKERS}, or leave it out for one on each core.`;
    throw new QuernError('BAD_SIZE', `parallel: workers is ${workers}. ${fix}`);
  }
  provideEverything();
  return {
    read: readCallback,
    check: checkRegion,
    split: (optimized, args, settings) =>
      splitRegion(optimized, {
        args,
        settings,
        workers: workers ?? availableParallelism(),
        snapshot: takeSnapshot(postOrder(optimized), args),
      }),
  };
}
