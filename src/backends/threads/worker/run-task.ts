import type { ReadSpan } from '../../../feeds/division.js';
import type { ExternalSource } from '../../../feeds/external-source.js';
import type { Program } from '../../program.js';
import { Run } from '../../run-state.js';
import type { Settings } from '../../settings.js';
import { importUrl } from '../transfer/load-imported.js';
import type { InputPart, Job, Outcome, Pause, TableOutline, Task } from '../transfer/messages.js';
import { preparer, restoreBareObjects } from '../transfer/prepare.js';
import { packThrown } from '../transfer/thrown.js';
import type { LoadedJob } from './loaded-job.js';
import { tableOfPart } from './table-part.js';

/** A task that may be endless pauses after this many rows, or turns of its loops. Each resumption has four times more. */
const ROWS_BEFORE_PAUSE = 2 ** 16;
const TURNS_BEFORE_PAUSE = 2 ** 21;

const PAUSED = Symbol('paused');

type Ending = Pick<Outcome, 'failure' | 'orderingFailure' | 'pause'>;

/** Runs a job's steps on one part. It never throws: an error is part of the outcome, after the rows before it. */
export async function runTask(loaded: LoadedJob, { part, resumes }: Task): Promise<Outcome> {
  const output = new Output(loaded, resumes);
  let started = performance.now();
  let ending: Ending = {};
  try {
    const args = await argumentsFor(loaded, part, output);
    const program = loaded.programFor(part.kind);
    // Loading and planning happen once, so they must not count towards the size of later parts.
    started = performance.now();
    const value = await runProgram(program, args, loaded.job, output);
    if (loaded.job.steps.at(-1)?.node.op === 'collect') output.add(value);
  } catch (error) {
    if (error === PAUSED) ending = { pause: output.pause() };
    else if (await failedInOrdering(loaded, part)) ending = { orderingFailure: packThrown(error) };
    else ending = { failure: packThrown(error) };
  }
  const { rows, bareObjects, problems } = output;
  return { rows, bareObjects, problems, ...ending, milliseconds: performance.now() - started };
}

/**
 * Whether a part that has failed got as far as the comparing of a top-k. An error does not say where it came from, so
 * the part is run again without that. This costs nothing while no part fails.
 */
async function failedInOrdering(loaded: LoadedJob, part: InputPart): Promise<boolean> {
  const unused = new Output(loaded);
  try {
    const program = loaded.programWithoutComparing(part.kind);
    if (program === undefined) return false;
    await runProgram(program, await argumentsFor(loaded, part, unused), loaded.job, unused);
    return true;
  } catch {
    return false;
  }
}

function runProgram(program: Program, args: unknown[], job: Job, output: Output): unknown {
  const settings: Settings = {
    compile: job.compile,
    // In an async query, `flatMap` waits for its callback.
    isAsync: job.steps.some(({ node }) => node.op === 'flatMap'),
    signals: job.pauses ? [output.pauseSignal()] : undefined,
  };
  return program.value(program.start(args, settings, WorkerRun), settings);
}

/** The job's arguments, with the part as the source and `output` as the sink. */
async function argumentsFor(loaded: LoadedJob, part: InputPart, output: Output): Promise<unknown[]> {
  const { job, slots } = loaded;
  const args = [...loaded.args];
  args[slots.sink.param] = output.add;
  if (part.kind === 'range') {
    args[slots.first.param] = part.first;
    args[slots.stride.param] = part.stride;
    args[slots.start.param] = part.span.start;
    args[slots.end.param] = part.span.end;
  } else if (part.kind === 'rows') {
    restoreBareObjects(part);
    args[slots.source.param] = part.rows;
  } else if (part.kind === 'table') {
    args[slots.source.param] = tableOfPart(part, job.table as TableOutline);
  } else {
    args[slots.source.param] = await spanSource(part, output);
  }
  return args;
}

async function spanSource(
  { module, data, span }: InputPart & { kind: 'bytes' },
  output: Output,
): Promise<ExternalSource> {
  const readSpan = (await importUrl(module)).readSpan as ReadSpan;
  return {
    label: 'span',
    async *batches() {
      for await (const found of readSpan(data as never, span)) {
        if ('problem' in found) output.addProblem(found.problem);
        else yield found;
      }
    },
  };
}

/** What a task gives, less what it gave before it was paused. */
class Output {
  readonly rows: unknown[] = [];
  readonly bareObjects: object[] = [];
  readonly problems: Outcome['problems'][number][] = [];
  readonly add: (row: unknown) => void;
  private rowsSeen = 0;
  private problemsSeen = 0;

  constructor(
    { job, hasStableRows }: LoadedJob,
    private readonly before: Pause = { count: 0, rows: 0, problems: 0 },
  ) {
    // An error about a row names the step that made it, and not one that only let it pass.
    const last = job.steps.findLast(({ node }) => !['filter', 'recheck', 'slice'].includes(node.op))?.node;
    const isFold = last !== undefined && ('collector' in last || 'aggregates' in last);
    const subject = `${isFold ? 'the state of' : 'a row from'} ${last?.step ?? 'the source'}`;
    const prepare = preparer(subject, hasStableRows || isFold, this.bareObjects);
    this.add = (row) => {
      if (this.rowsSeen++ >= before.rows) this.rows.push(prepare(row));
    };
  }

  addProblem(problem: unknown): void {
    if (this.problemsSeen++ >= this.before.problems) this.problems.push({ position: this.rows.length, problem });
  }

  pause(): Pause {
    return { count: this.before.count + 1, rows: this.rowsSeen, problems: this.problemsSeen };
  }

  /** The backends look at a run's signals on each turn of each loop, and throw the reason of one that is aborted. */
  pauseSignal(): AbortSignal {
    const scale = 4 ** this.before.count;
    const maxRows = ROWS_BEFORE_PAUSE * scale;
    let turnsLeft = TURNS_BEFORE_PAUSE * scale;
    const isSpent = (): boolean => turnsLeft-- < 0 || this.rowsSeen >= maxRows;
    return new PauseSignal(isSpent) as unknown as AbortSignal;
  }
}

/** A pause signal counts for itself, and so needs no turn of the event loop to be aborted. */
class WorkerRun extends Run {
  override readonly turns = undefined;
}

/** As much of an `AbortSignal` as a run uses. Each look at `aborted` counts as a turn of a loop. */
class PauseSignal extends EventTarget {
  readonly reason = PAUSED;

  constructor(private readonly isSpent: () => boolean) {
    super();
  }

  get aborted(): boolean {
    return this.isSpent();
  }
}
