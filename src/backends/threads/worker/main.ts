import { type MessagePort, parentPort } from 'node:worker_threads';
import { provideEverything } from '../../catalog/everything.js';
import type { Answer, Task } from '../transfer/messages.js';
import { packThrown } from '../transfer/thrown.js';
import { LoadedJob } from './loaded-job.js';
import { runTask } from './run-task.js';

/** A job may hold a join's whole right side, so only as many are kept as are likely to be running together. */
const MAX_JOBS = 4;

const jobs = new Map<number, LoadedJob>();

/** A worker's entry. Its first message is the port through which its tasks come. */
export function serve(): void {
  provideEverything();
  parentPort?.once('message', answerTasks);
}

function answerTasks(port: MessagePort): void {
  port.on('message', (task: Task) => {
    answer(task)
      .then((answered) => port.postMessage(answered))
      .catch(crash);
  });
  port.on('messageerror', crash);
  port.postMessage('ready');
}

/** A task without an answer would wait for ever. An unhandled rejection would not do, since a flag can silence those. */
function crash(error: unknown): void {
  process.nextTick(() => {
    // Node loses the message of a `DataCloneError` on the way out.
    throw new Error(String(error), { cause: error });
  });
}

async function answer(task: Task): Promise<Answer> {
  let loaded = jobs.get(task.jobId);
  if (loaded === undefined) {
    if (task.job === undefined) return 'unknown job';
    try {
      loaded = await LoadedJob.from(task.job);
    } catch (error) {
      return { rows: [], problems: [], failure: packThrown(error), milliseconds: 0 };
    }
  }

  // A Map keeps its keys in the order that they were set, so the first is the one unused for longest.
  jobs.delete(task.jobId);
  jobs.set(task.jobId, loaded);
  if (jobs.size > MAX_JOBS) jobs.delete(jobs.keys().next().value as number);
  return runTask(loaded, task);
}
