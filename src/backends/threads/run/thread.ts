// Not the globals, whose timers have no `unref` where a test has set up jsdom.
import { clearTimeout, setTimeout } from 'node:timers';
import { fileURLToPath } from 'node:url';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { QuernError } from '../../../errors.js';
import { isError } from '../../../values/kinds.js';
import type { Answer, Task } from '../transfer/messages.js';
import { builtUrl } from './built-url.js';

/** A task that is no longer wanted may finish within this time. That is cheaper than starting another thread. */
const GRACE_MS = 100;
const IDLE_MS = 30_000;

/** One worker thread. It runs a task at a time, keeps the process alive only while busy, and ends when long idle. */
export class Thread {
  /** Whether it has crashed, been stopped or been idle for too long. It then takes no more tasks. */
  hasEnded = false;
  /** Whether it has had tasks of several jobs, so that a crash may be the doing of any of them. */
  isShared = false;
  private firstJobId: number | undefined;
  private readonly worker: Worker;
  /** A channel of its own, since an imported module may use `parentPort`. */
  private readonly port: MessagePort;
  private readonly started: Promise<unknown>;
  private awaited: { resolve(message: unknown): void; reject(cause: unknown): void } | undefined;
  private causeOfEnd: unknown;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor() {
    const { port1: port, port2: workersPort } = new MessageChannel();
    this.worker = startWorker(workersPort);
    // These listeners stay for good: an error that arrives after the end must not go uncaught.
    this.worker.on('error', (error) => this.end(error));
    this.worker.on('exit', (code) => this.end(new Error(`worker exited with code: ${code}`)));
    this.port = port;
    port.on('message', (message) => this.awaited?.resolve(message));
    port.on('messageerror', (error) => this.end(error));
    port.unref();
    this.started = this.nextMessage();
  }

  /** Runs a task. Soon after `stopped` is aborted, either the task or the thread has ended. */
  async run(task: Task, stopped: AbortSignal): Promise<Answer> {
    this.firstJobId ??= task.jobId;
    this.isShared ||= task.jobId !== this.firstJobId;

    clearTimeout(this.idleTimer);
    this.worker.ref();
    try {
      // A thread is never ended while it starts, so that it is ready for the next query even if this one has stopped.
      await this.started;
      stopped.throwIfAborted();
      return await this.ask(task, stopped);
    } catch (cause) {
      throw workerFailed(cause);
    } finally {
      // Through its promise, this would hold the answer's rows for as long as the pool holds the thread.
      this.awaited = undefined;
      this.worker.unref();
      if (!this.hasEnded) this.idleTimer = setTimeout(() => this.end(), IDLE_MS).unref();
    }
  }

  private async ask(task: Task, stopped: AbortSignal): Promise<Answer> {
    let graceTimer: NodeJS.Timeout | undefined;
    const endSoon = (): void => {
      graceTimer = setTimeout(() => this.end(stopped.reason), GRACE_MS);
    };
    stopped.addEventListener('abort', endSoon);
    try {
      this.port.postMessage(task);
      return (await this.nextMessage()) as Answer;
    } finally {
      stopped.removeEventListener('abort', endSoon);
      clearTimeout(graceTimer);
    }
  }

  private nextMessage(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.hasEnded) reject(this.causeOfEnd);
      else this.awaited = { resolve, reject };
    });
  }

  /** Ends the thread, and rejects its task, if it has one, with `cause`. */
  private end(cause?: unknown): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.causeOfEnd = cause;
    clearTimeout(this.idleTimer);
    this.port.close();
    void this.worker.terminate();
    this.awaited?.reject(cause);
  }
}

function startWorker(port: MessagePort): Worker {
  const main = builtUrl('backends/threads/worker/main.js');
  // A worker inherits the process's flags, and under `--input-type` Node refuses an ES module file as its entry.
  const source = `import { serve } from ${JSON.stringify(main)}; serve();`;
  const entry = new URL(`data:text/javascript,${encodeURIComponent(source)}`);
  try {
    // Such an entry leaves `process.argv[1]` unset, and an imported module may read that to see if it is the script.
    const worker = new Worker(entry, { argv: [fileURLToPath(main)] });
    // Not as `workerData`, which an imported module may take for a sign that it was started as a worker of its own.
    worker.postMessage(port, [port]);
    return worker;
  } catch (cause) {
    throw workerFailed(cause);
  }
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
