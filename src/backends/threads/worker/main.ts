import { provideEverything } from '../../catalog/everything.js';
import type { Answer, Task } from '../transfer/messages.js';
import { packThrown } from '../transfer/thrown.js';
import { LoadedJob } from './loaded-job.js';
import { runTask } from './run-task.js';

/** A job may hold a join's whole right side, so only as many are kept as are likely to be running together. */
const MAX_JOBS = 4;

const jobs = new Map<number, LoadedJob>();

/** What the pool calls on a worker for each task. */
export default async function answer(task: Task): Promise<Answer> {
  provideEverything();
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
