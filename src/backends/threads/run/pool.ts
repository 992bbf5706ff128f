import type { Answer, Task } from '../transfer/messages.js';
import { Thread } from './thread.js';

// The pool is our own because it must know which thread a crash came from, and which jobs that thread has had, to
// reject only the query at fault. A general pool such as Piscina does not tell. The rest is a queue, so `Thread` uses
// Node's `Worker` directly.

const pools = new Map<number, Pool>();

/** The threads that all queries with this number of workers share. */
export function poolOf(workers: number): Pool {
  const pool = pools.get(workers) ?? new Pool(workers);
  pools.set(workers, pool);
  return pool;
}

/** Shares threads among tasks, in the order that they came, and starts them on demand. */
class Pool {
  /** The last to be used is taken first, so that those which are not needed can end. */
  private readonly idle: Thread[] = [];
  private readonly queue: (() => void)[] = [];
  /** How many more tasks may run now. A task that ends hands its place straight to the first in the queue. */
  private free: number;

  constructor(workers: number) {
    this.free = workers;
  }

  /** Runs a task. Soon after `stopped` is aborted, it has either ended or lost its thread. */
  async run(task: Task, stopped: AbortSignal): Promise<Answer> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.queue.push(resolve));
    try {
      stopped.throwIfAborted();
      return await this.runOn(this.takeThread(), task, stopped);
    } finally {
      const next = this.queue.shift();
      if (next === undefined) this.free++;
      else next();
    }
  }

  private takeThread(): Thread {
    while (this.idle.at(-1)?.hasEnded) this.idle.pop();
    return this.idle.pop() ?? new Thread();
  }

  private async runOn(thread: Thread, task: Task, stopped: AbortSignal): Promise<Answer> {
    try {
      return await thread.run(task, stopped);
    } catch (error) {
      // Another query may have left a timer or a promise behind. Callbacks are taken to be pure, so the task can run
      // again on a new thread, where a crash can only be its own.
      const mayBeInnocent = thread.hasEnded && thread.isShared;
      if (!mayBeInnocent || stopped.aborted) throw error;
      return await this.runOn(new Thread(), task, stopped);
    } finally {
      if (!thread.hasEnded) this.idle.push(thread);
    }
  }
}
