import type { Findings, Printed, Problem, Report, RunRequest, StarterRequest } from '../protocol.js';
import { timedOut } from './advice.js';

/** For one execution of a query. The worker makes many, and reports after each. */
const TIME_LIMIT_SECONDS = 3;

/** A script gets a further second for so many bytes of the files that it names. */
const BYTES_A_SECOND = 500_000;

export interface Progress extends Findings {
  readonly printed: readonly Printed[];
  readonly isFinished: boolean;
}

/** Runs scripts in a worker, one at a time, and starts a new worker after one had to be stopped. */
export class Runner {
  private worker: Worker | undefined;
  private reports: MessagePort | undefined;
  private progress: Progress = { printed: [], isFinished: true };
  private seconds = TIME_LIMIT_SECONDS;
  private timeLimit: number | undefined;

  constructor(
    private readonly workerUrl: string,
    private readonly data: Blob,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  /** Starts a script, in place of any that is still running. */
  run(code: string, files: readonly File[]): void {
    this.cancel();
    this.progress = { printed: [], isFinished: false };
    const bytes = files.reduce((total, { name, size }) => total + (code.includes(name) ? size : 0), 0);
    this.seconds = TIME_LIMIT_SECONDS + Math.floor(bytes / BYTES_A_SECOND);

    this.worker ??= this.startWorker();
    this.reports = send(this.worker, { kind: 'run', code, data: this.data, files });
    this.reports.onmessage = ({ data }: MessageEvent<Report>) => this.receive(data);
  }

  /** Nothing more is heard of the last script. */
  cancel(): void {
    if (!this.progress.isFinished) this.endWorker();
    if (this.reports) this.reports.onmessage = null;
    this.reports?.close();
  }

  /** A first query over a file. It has a worker of its own, since it reads the whole file, however long that takes. */
  starterFor(file: File): Promise<string> {
    const worker = new Worker(this.workerUrl, { type: 'module' });
    return new Promise<string>((resolve, reject) => {
      send(worker, { kind: 'starter', file }).onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
    }).finally(() => worker.terminate());
  }

  private startWorker(): Worker {
    const worker = new Worker(this.workerUrl, { type: 'module' });
    worker.onerror = (event) => {
      event.preventDefault();
      this.stop({ title: 'The script failed', message: event.message ?? 'Its worker could not be started.' });
    };
    return worker;
  }

  private endWorker(): void {
    window.clearTimeout(this.timeLimit);
    if (this.worker === undefined) return;
    this.worker.onerror = null;
    this.worker.terminate();
    this.worker = undefined;
  }

  private receive(report: Report): void {
    if ('printed' in report) {
      this.progress = { ...this.progress, printed: [...this.progress.printed, report.printed] };
    } else {
      this.progress = { ...this.progress, ...report };
      window.clearTimeout(this.timeLimit);
      if (!report.isFinished) {
        this.timeLimit = window.setTimeout(() => this.stop(timedOut(this.progress, this.seconds)), this.seconds * 1000);
      }
    }
    this.onProgress(this.progress);
  }

  private stop(problem: Problem): void {
    this.endWorker();
    this.cancel();
    this.receive({ problem, isFinished: true });
  }
}

function send(worker: Worker, request: RunRequest | StarterRequest): MessagePort {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(request, [port2]);
  return port1;
}
