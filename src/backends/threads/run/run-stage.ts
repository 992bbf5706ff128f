import { setMaxListeners } from 'node:events';
import { usageOf } from '../../../../planner/expr/usage.js';
import type { NodeFields } from '../../../../planner/plan/node.js';
import type { DividedRun } from '../../../feeds/division.js';
import type { ExternalSource } from '../../../feeds/external-source.js';
import { ignore } from '../../../feeds/feed.js';
import type { FoldNode, Stage } from '../plan/stage.js';
import type { Answer, InputPart, Job, Outcome, Pause } from '../transfer/messages.js';
import { restoreBareObjects } from '../transfer/prepare.js';
import { type Thrown, unpackThrown } from '../transfer/thrown.js';
import type { Divider, SizedPart } from './divider.js';
import { inOrder } from './in-order.js';
import { prepareJob } from './job.js';
import { mergingPlan } from './merge.js';
import { PartSizes } from './part-sizes.js';
import { openDivider } from './parts.js';
import { poolOf } from './pool.js';
import { rowsHere, withImported } from './this-thread.js';

type Batches = AsyncGenerator<readonly unknown[]>;
type RunPart = (part: InputPart, resumes?: Pause) => Promise<Outcome>;

/** Groups are finished in batches of this size, so that a limit after them spares most of that work. */
const MERGED_BATCH = 256;

const NO_ROWS: SizedPart = { part: { kind: 'rows', rows: [], bareObjects: [] }, size: 0 };

/** The rows of a stage, in order. Aborting `signal` stops the workers and closes the input. */
export function runStage(stage: Stage, signal: AbortSignal): Batches {
  return stage.fold === undefined ? workerRows(stage, signal) : mergedRows(stage, stage.fold, signal);
}

async function* mergedRows(stage: Stage, fold: FoldNode, signal: AbortSignal): Batches {
  const partials: ExternalSource = { label: 'partial states', batches: (request) => workerRows(stage, request.signal) };
  const { plan, args } = mergingPlan(fold, partials, await withImported([fold], stage.args));
  yield* rowsHere(plan, { ...stage, args }, signal, MERGED_BATCH);
}

async function* workerRows(stage: Stage, signal: AbortSignal): Batches {
  signal.throwIfAborted();
  const stopper = new AbortController();
  const stopped = stopper.signal;
  // Each running task listens, and Node warns of more than ten listeners.
  setMaxListeners(0, stopped);
  signal.addEventListener('abort', () => stopper.abort(), { once: true });

  let divider: Divider | undefined;
  try {
    const job = await prepareJob(stage, stopped);
    divider = await openDivider(stage, stopped);
    const runPart = partRunner({ ...job, table: divider.table }, stage.workers, stopped);
    let orderingFailure: Thrown | undefined;
    for await (const { part, outcome: first } of outcomesOf(divider, runPart, stage, job, stopped)) {
      let outcome = first;
      yield* rowsOf(outcome, part, divider.file);
      while (outcome.pause !== undefined) {
        outcome = await runPart(part, outcome.pause);
        yield* rowsOf(outcome, part, divider.file);
      }
      if (part.kind === 'bytes') divider.file?.finished(part.span);
      orderingFailure ??= outcome.orderingFailure;
    }
    if (orderingFailure !== undefined) throw unpackThrown(orderingFailure);
  } catch (error) {
    // This error wins over any from closing.
    await divider?.close?.().catch(ignore);
    divider = undefined;
    throw error;
  } finally {
    stopper.abort();
    await divider?.close?.();
  }
}

let jobsStarted = 0;

function partRunner(job: Job, workers: number, stopped: AbortSignal): RunPart {
  const jobId = jobsStarted++;
  const pool = poolOf(workers);
  let tasksStarted = 0;
  return async (part, resumes) => {
    const task = { jobId, part, resumes };
    // A job may be large, so it goes only with the first tasks, and later to a worker that turns out not to have it.
    let answer: Answer = 'unknown job';
    if (tasksStarted++ >= workers) answer = await pool.run(task, stopped);
    if (answer === 'unknown job') answer = await pool.run({ ...task, job }, stopped);
    const outcome = answer as Outcome;
    restoreBareObjects(outcome);
    return outcome;
  };
}

/** Cuts the input into parts and runs them, several at once. Gives each with its outcome, in order. */
function outcomesOf(divider: Divider, runPart: RunPart, { workers, fold }: Stage, job: Job, stopped: AbortSignal) {
  // Each task builds its joins' tables anew, which must not outweigh its own rows.
  const rightRows = job.steps.reduce((count, step) => count + (step.rightRows?.length ?? 0), 0);
  const minSize = Math.max(divider.minSize ?? 1, 4 * rightRows) * divider.unitsPerRow;
  const sizes = new PartSizes({
    workers,
    total: divider.total,
    minSize,
    maxSize: divider.maxSize,
    isFixed: fold !== undefined,
  });
  let position = 0;
  let startsEmpty = job.steps.some(({ node }) => worksWithoutRows(node));

  const next = async (): Promise<SizedPart | undefined> => {
    const sized = startsEmpty ? NO_ROWS : await divider.next(sizes.next(position));
    startsEmpty = false;
    position += sized?.size ?? 0;
    return sized;
  };
  const work = async ({ part, size }: SizedPart): Promise<{ part: InputPart; outcome: Outcome }> => {
    const outcome = await runPart(part);
    if (size > 0) sizes.record(size, outcome.milliseconds);
    return { part, outcome };
  };
  return inOrder(next, work, workers, stopped);
}

/**
 * Whether a step must run even if the input is empty or fails at once, for which the first part is an empty one. A join
 * computes its right side's keys, which may throw, before it reads its left side. A rollup has a total even of no rows.
 */
function worksWithoutRows(node: NodeFields): boolean {
  if (node.op === 'join') return node.rightKeys.some((key) => usageOf(key).runs);
  return node.op === 'asOfJoin' || node.op === 'rollup';
}

/** A problem or an error is raised only once the rows before it have been taken and more are asked for. */
async function* rowsOf({ rows, problems, failure }: Outcome, part: InputPart, file: DividedRun | undefined): Batches {
  let given = 0;
  for (const { position, problem } of problems) {
    if (position > given) yield rows.slice(given, position);
    given = position;
    if (part.kind === 'bytes') await file?.report(problem, part.span);
  }
  if (given < rows.length) yield given === 0 ? rows : rows.slice(given);
  if (failure !== undefined) throw unpackThrown(failure);
}
