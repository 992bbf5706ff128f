import { closeQuietly, type Feed, ignore } from '../../feeds/feed.js';
import type { Run } from '../run-state.js';
import { pullAsync } from './drive.js';

type Result = IteratorResult<unknown, undefined>;

/** The rows of a run, for `for await`. It is no async generator, because that could not be stopped during a wait. */
export class AsyncRows implements AsyncIterableIterator<unknown> {
  private started: { readonly run: Run; readonly feed: Feed } | undefined;
  private isFinished = false;
  private isPulling = false;
  private isAborted = false;
  /** The latest pull that has not settled. Pulls that are made without waiting queue up behind it. */
  private latest: Promise<Result> | undefined;

  constructor(private readonly start: () => { readonly run: Run; readonly feed: Feed }) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Result> {
    const pull = (): Promise<Result> => this.pull();
    const result = this.latest === undefined ? pull() : this.latest.then(pull, pull);
    const settle = (): void => {
      if (this.latest === result) this.latest = undefined;
    };
    this.latest = result;
    result.then(settle, settle);
    return result;
  }

  async return(): Promise<Result> {
    const wasRunning = !this.isFinished;
    this.isFinished = true;
    if (wasRunning && this.started !== undefined) {
      const { run, feed } = this.started;
      // A pull that is waiting gives up, and closes the feed on its way out.
      run.interrupt(undefined);
      try {
        await (this.latest === undefined ? feed.close() : this.latest.catch(ignore).then(() => feed.close()));
      } finally {
        run.release();
      }
    }
    return { done: true, value: undefined };
  }

  private async pull(): Promise<Result> {
    if (this.isFinished) return { done: true, value: undefined };
    this.isPulling = true;
    try {
      this.started ??= this.begin();
      const result = await pullAsync(this.started.feed, this.started.run);
      if (result.done) this.finish();
      return result;
    } catch (error) {
      if (this.isFinished) return { done: true, value: undefined };
      this.finish();
      throw error;
    } finally {
      this.isPulling = false;
      this.stopIfAborted();
    }
  }

  private begin(): { readonly run: Run; readonly feed: Feed } {
    const { run, feed } = this.start();
    run.listen(() => {
      this.isAborted = true;
      this.stopIfAborted();
    });
    return { run, feed };
  }

  /** An abort closes the run without waiting for the consumer to pull again, but never under a pull that is using it. */
  private stopIfAborted(): void {
    if (!this.isAborted || this.isPulling || this.started === undefined) return;
    closeQuietly(this.started.feed);
    this.started.run.release();
  }

  private finish(): void {
    this.isFinished = true;
    this.started?.run.release();
  }
}
