import type { Findings, Problem, Report } from '../protocol.js';

/** For one execution of a query. The worker makes many, and reports after each. */
const TIME_LIMIT_MS = 3000;

/**
 * Runs scripts in a worker, one at a time, and starts a new worker after one had to be stopped.
 * @example new Runner((findings, isFinished) => console.log(findings.table)).run('from(flights).limit(3)');
 */
export class Runner {
  private worker: Worker | undefined;
  private findings: Findings = {};
  private isBusy = false;
  private timeLimit: number | undefined;

  constructor(private readonly onProgress: (findings: Findings, isFinished: boolean) => void) {}

  /** Starts a script, in place of any that is still running. */
  run(code: string): void {
    if (this.isBusy) this.endWorker();
    this.isBusy = true;
    this.findings = {};
    this.worker ??= this.startWorker();
    this.worker.postMessage(code);
  }

  private startWorker(): Worker {
    const worker = new Worker('/worker.js', { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Report>) => this.receive(data);
    worker.onerror = ({ message }) => {
      this.stop({ title: 'The worker failed', message: message ?? 'Is `npm run playground` still running?' });
    };
    return worker;
  }

  private endWorker(): void {
    window.clearTimeout(this.timeLimit);
    if (this.worker === undefined) return;
    this.worker.onmessage = null;
    this.worker.onerror = null;
    this.worker.terminate();
    this.worker = undefined;
  }

  private receive({ isFinished = false, ...found }: Report): void {
    window.clearTimeout(this.timeLimit);
    if (!isFinished) this.timeLimit = window.setTimeout(() => this.stop(this.timedOut()), TIME_LIMIT_MS);
    this.isBusy = !isFinished;
    this.findings = { ...this.findings, ...found };
    this.onProgress(this.findings, isFinished);
  }

  private stop(problem: Problem): void {
    this.endWorker();
    this.receive({ problem, isFinished: true });
  }

  private timedOut(): Problem {
    const message = this.findings.table
      ? 'The rows are complete, but the plan as written is too slow to count and time.'
      : 'The query was still running. If its source is endless, add limit() or takeWhile().';
    return { title: `Stopped after ${TIME_LIMIT_MS / 1000} seconds`, message };
  }
}
