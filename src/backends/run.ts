import { isRepeatable } from '../../planner/plan/run-facts.js';
import { postOrder } from '../../planner/plan/walk.js';
import { isMovedUnchecked } from '../../planner/rules/filter-move.js';
import { QuernError } from '../errors.js';
import { DISCARD, type PreparedSource } from '../feeds/sources.js';
import { AsyncRows } from './interpret/async-rows.js';
import { findProgram } from './prepare/find-program.js';
import { lower } from './prepare/lower.js';
import { usesEngines } from './prepare/place.js';
import { Program } from './program.js';
import type { Run } from './run-state.js';
import type { Settings } from './settings.js';
import type { Step } from './step.js';

// What the builder calls to run a query. An engine's part always makes a run async.

/** Runs a query that ends in a terminal. An async run gives a promise. */
export function runToValue(root: Step, settings: Settings): unknown {
  const args: unknown[] = [];
  let program: Program;
  let run: Run;
  try {
    program = findProgram(root, settings, args);
    run = program.start(args, settings);
  } catch (error) {
    return failure(error, root, settings);
  }
  if (run.isAsync) {
    return (program.value(run, settings) as Promise<unknown>).catch((error) => rerun(error, program, root, settings));
  }
  try {
    return program.value(run, settings);
  } catch (error) {
    return rerun(error, program, root, settings);
  }
}

/**
 * Runs a failed query again as it was written. The planner may move a `where` without a recheck if the run can be
 * repeated, and that `where` may have thrown on a row which it would never have met in its written place.
 */
function rerun(error: unknown, program: Program, root: Step, settings: Settings): unknown {
  if (!mayBeAdded(error, program, settings)) throw error;
  return runToValue(root, { ...settings, optimize: false });
}

/**
 * Whether an error may be the planner's doing, and a run as written can tell. A moved `where` throws if it refuses a value,
 * or if its field is a getter that throws.
 */
export function mayBeAdded(error: unknown, { plan }: Program, settings: Settings): boolean {
  if (settings.optimize === false || !isRepeatable(plan)) return false;
  if (error instanceof QuernError) return error.code === 'NOT_COMPARABLE' || error.code === 'NOT_ORDERABLE';
  return postOrder(plan).some((node) => node.op === 'filter' && isMovedUnchecked(node));
}

/** Raises an error from before the first row in the way that the query's type promises: thrown, or as a rejection. */
export function failure(error: unknown, root: Step, settings: Settings): Promise<never> {
  const { plan } = lower(root);
  if (settings.isAsync || usesEngines(plan) || new Program(plan).isAsync) return Promise.reject(error);
  throw error;
}

/** Starts a run whose rows are pulled with `for...of`. */
export function iterateRows(root: Step, settings: Settings): IterableIterator<unknown> {
  const { program, run } = start(root, settings);
  if (!run.isAsync) return program.rows(run, settings);
  run.release();
  throw new QuernError(
    'ASYNC_QUERY',
    'This query is async, so it cannot be iterated synchronously. Use for await, or await toArray().',
  );
}

/** The rows of a query for `for await`. The run starts at the first pull. */
export function iterateRowsAsync(root: Step, settings: Settings): AsyncIterableIterator<unknown> {
  return new AsyncRows(() => {
    const { program, run } = start(root, settings);
    return { run, feed: run.open(program.plan) };
  });
}

/** Starts a run of a query that is the source of another. */
export function prepareRows(root: Step, settings: Settings): PreparedSource {
  const { program, run } = start(root, settings);
  if (!run.isAsync) return program.rows(run, settings);
  const rows = new AsyncRows(() => ({ run, feed: run.open(program.plan) }));
  return Object.assign(rows, { [DISCARD]: () => run.release() });
}

function start(root: Step, settings: Settings): { program: Program; run: Run } {
  const args: unknown[] = [];
  const program = findProgram(root, settings, args);
  return { program, run: program.start(args, settings) };
}
