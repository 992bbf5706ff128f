import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import { QuernError } from '../../../errors.js';
import { ignore } from '../../../feeds/feed.js';
import type { Answer, Task } from '../transfer/messages.js';

/** A task that is no longer wanted may finish within this time. That is cheaper than starting another thread. */
const GRACE_MS = 100;
const IDLE_MS = 30_000;

/**
 * The URL from which a worker can load one of the build's entries, given its path in `src`. Workers run the build even
 * where this thread runs the TypeScript source, as the project's own tests do.
 * @example builtUrl('node/line-spans.js') // 'file:///quern/dist/src/node/line-spans.js'
 */
export function builtUrl(entry: string): string {
  // A bundler may have left no URL at all.
  const own: string | undefined = import.meta.url;
  const root = /^(.*\/)src\//.exec(own ?? '')?.[1]?.replace(/dist\/$/, '');
  const url = root && `${root}dist/src/${entry}`;
  if (url && existsSync(new URL(url))) return url;
  throw new QuernError(
    'WORKER_FAILED',
    "parallel: the workers' own file cannot be found, probably because Quern has been bundled. " +
      "Leave 'quern' out of the bundle, as with esbuild's --external:quern.",
  );
}

const pools = new Map<number, Pool>();

/**
 * The threads that all queries with this number of workers share.
 * @example await poolOf(2).run(task, signal)
 */
export function poolOf(workers: number): Pool {
  const pool = pools.get(workers) ?? new Pool(workers);
  pools.set(workers, pool);
  return pool;
}

/** Threads that start on demand, end when they have been idle for a while, and keep the process alive only while busy. */
export class Pool {
  private threads: Threads | undefined;
  // Tasks queue here, because Piscina starts no thread for its own queue when a busy one dies or is stopped.
  private readonly queue: (() => void)[] = [];
  private free: number;

  constructor(private readonly workers: number) {
    this.free = workers;
  }

  /** Runs a task. Soon after `stopped` is aborted, it has either ended or lost its thread. */
  async run(task: Task, stopped: AbortSignal): Promise<Answer> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.queue.push(resolve));
    try {
      stopped.throwIfAborted();
      return await this.runNow(task, stopped);
    } finally {
      const next = this.queue.shift();
      if (next === undefined) this.free++;
      else next();
    }
  }

  private async runNow(task: Task, stopped: AbortSignal): Promise<Answer> {
    if (this.threads === undefined || this.threads.crash !== undefined) this.threads = startThreads(this.workers);
    const { threads } = this;
    const killer = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const killSoon = (): void => {
      timer = setTimeout(() => killer.abort(), GRACE_MS);
    };
    stopped.addEventListener('abort', killSoon);
    try {
      return await threads.piscina.run(task, { signal: killer.signal });
    } catch (error) {
      throw workerFailed(threads.crash ?? error);
    } finally {
      stopped.removeEventListener('abort', killSoon);
      clearTimeout(timer);
    }
  }
}

interface Threads {
  readonly piscina: Piscina<Task, Answer>;
  /** The error of a thread that had no task. The others are then ended too. */
  crash?: unknown;
}

function startThreads(workers: number): Threads {
  // Required by name at run time, so that a bundler does not pull in its native parts.
  const filename = builtUrl('backends/threads/worker/main.js');
  const { Piscina: Threads } = createRequire(filename)('piscina') as { Piscina: typeof Piscina };
  const threads: Threads = {
    piscina: new Threads({
      filename,
      minThreads: 0,
      maxThreads: workers,
      idleTimeout: IDLE_MS,
      recordTiming: false,
      // Otherwise a worker's event loop stands still between tasks, and with it an imported module's timers and output.
      atomics: 'disabled',
    }),
  };
  // If the thread failed to start, tasks would wait for it for ever.
  threads.piscina.on('error', (error) => {
    threads.crash ??= error;
    threads.piscina.destroy().catch(ignore);
  });
  return threads;
}

function workerFailed(cause: unknown): QuernError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new QuernError(
    'WORKER_FAILED',
    `parallel: a worker stopped before it had finished its rows (${reason}). ` +
      'Look for a callback that exits, runs out of memory or leaves an error uncaught.',
    { cause },
  );
}
