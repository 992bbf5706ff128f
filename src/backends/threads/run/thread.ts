import type { Piscina } from 'piscina';
import { QuernError } from '../../../errors.js';
import { ignore } from '../../../feeds/feed.js';
import { isError } from '../../../values/kinds.js';
import type { Answer, Task } from '../transfer/messages.js';
import { builtUrl } from './built-url.js';

/** A task that is no longer wanted may finish within this time. That is cheaper than starting another thread. */
const GRACE_MS = 100;
const IDLE_MS = 30_000;

/**
 * One worker thread, which runs a task at a time, keeps the process alive only while busy, and ends when it has been
 * idle for a while. Each has a Piscina of its own, since Piscina does not say which of its threads an error came from.
 */
export class Thread {
  /** Whether it has crashed, been stopped or been idle for too long. It then takes no more tasks. */
  hasEnded = false;
  /** Whether it has had tasks of several jobs, so that a crash may be the doing of any of them. */
  isShared = false;
  private firstJobId: number | undefined;
  /** Why it ended, if no task was running to be told. */
  private crash: unknown;
  private readonly piscina = newPiscina();

  constructor() {
    this.piscina.on('error', (error) => {
      this.crash = error;
    });
    this.piscina.on('workerDestroy', () => {
      this.hasEnded = true;
      // Piscina reports the cause after this event.
      queueMicrotask(() => this.rejectWaitingTask());
    });
  }

  /** Runs a task. Soon after `stopped` is aborted, either the task or the thread has ended. */
  async run(task: Task, stopped: AbortSignal): Promise<Answer> {
    this.firstJobId ??= task.jobId;
    this.isShared ||= task.jobId !== this.firstJobId;

    const killer = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const killSoon = (): void => {
      timer = setTimeout(() => killer.abort(), GRACE_MS);
    };
    stopped.addEventListener('abort', killSoon);
    try {
      const answer = await this.piscina.run(task, { signal: killer.signal });
      // Piscina takes an uncaught `null` for the absence of an error, and gives it as the answer.
      if (answer === null) throw new Error('null was thrown');
      return answer;
    } catch (error) {
      throw workerFailed(this.crash ?? error);
    } finally {
      stopped.removeEventListener('abort', killSoon);
      clearTimeout(timer);
    }
  }

  /** If the thread failed to start, Piscina would let its task wait for ever. */
  private rejectWaitingTask(): void {
    if (this.piscina.queueSize > 0) this.crash ??= new Error('it exited while it was starting');
    this.piscina.destroy().catch(ignore);
  }
}

function newPiscina(): Piscina<Task, Answer> {
  // Required out of a bundler's sight, so that it neither pulls in Piscina's native parts nor warns that it cannot.
  const { createRequire } = process.getBuiltinModule('node:module');
  const filename = builtUrl('backends/threads/worker/main.js');
  const loaded = createRequire(filename)('piscina') as { Piscina: typeof Piscina };
  return new loaded.Piscina({
    filename,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    // Otherwise a worker's event loop stands still between tasks, and with it an imported module's timers and output.
    atomics: 'disabled',
  });
}

function workerFailed(cause: unknown): QuernError {
  const reason = isError(cause) ? cause.message : String(cause);
  return new QuernError(
    'WORKER_FAILED',
    `parallel: a worker stopped before it had finished its rows (${reason}). ` +
      'Look for a callback that exits, runs out of memory or leaves an error uncaught.',
    { cause },
  );
}
