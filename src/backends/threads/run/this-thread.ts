import { setImmediate } from 'node:timers/promises';
import type { PlanNode } from '../../../../planner/plan/node.js';
import { valuesOf } from '../../../../planner/plan/node-values.js';
import { postOrder } from '../../../../planner/plan/walk.js';
import { END, type Feed, ignore, WAIT } from '../../../feeds/feed.js';
import { provideEverything } from '../../catalog/everything.js';
import { programOf } from '../../prepare/engine-programs.js';
import type { Run } from '../../run-state.js';
import type { Surroundings } from '../plan/stage.js';
import { loadImported } from '../transfer/load-imported.js';
import { YieldingRun } from './yielding-run.js';

/** A copy of a run's arguments, with the functions that `imported` stands for in these nodes. */
export async function withImported(nodes: readonly PlanNode[], args: readonly unknown[]): Promise<unknown[]> {
  const loaded = [...args];
  for (const { param, callback } of nodes.flatMap(valuesOf)) {
    if (callback?.imported) loaded[param.param] = await loadImported(callback.imported.url, callback.imported.name);
  }
  return loaded;
}

/** Starts a plan in this thread. Aborting `stopped` closes it, also during a wait. */
export async function openHere(plan: PlanNode, surroundings: Surroundings, stopped: AbortSignal): Promise<BatchReader> {
  const args = await withImported(postOrder(plan), surroundings.args);
  stopped.throwIfAborted();
  // This file is loaded on demand, which under a CommonJS loader such as tsx's gives it a catalog of its own.
  provideEverything();
  const run = programOf(plan).start(args, { ...surroundings.settings, isAsync: true }, YieldingRun);
  return new BatchReader(run.open(plan), run, stopped);
}

/** The rows of a plan that runs in this thread, in batches of at most `size`. */
export async function* rowsHere(plan: PlanNode, surroundings: Surroundings, stopped: AbortSignal, size: number) {
  const reader = await openHere(plan, surroundings, stopped);
  try {
    for (let rows = await reader.take(size); rows.length > 0; rows = await reader.take(size)) yield rows;
  } finally {
    await reader.close();
  }
}

const LATER = Symbol('later');

/** Reads a run in batches, without ever holding rows back for a source that is silent. */
export class BatchReader {
  /** A wait of the feed that outlasted the batch in which it began. */
  private waiting: Promise<unknown> | undefined;
  private failure: { readonly error: unknown } | undefined;
  private isEnded = false;
  private closing: Promise<unknown> | undefined;
  private readonly onStop = (): void => {
    this.close().catch(ignore);
  };

  constructor(
    private readonly feed: Feed,
    private readonly run: Run,
    private readonly stopped: AbortSignal,
  ) {
    run.listen(ignore);
    stopped.addEventListener('abort', this.onStop);
  }

  /** At most `size` rows, each passed through `prepare`, and none only at the end. An error comes after the rows before it. */
  async take(size: number, prepare: (row: unknown) => unknown = (row) => row): Promise<unknown[]> {
    const rows: unknown[] = [];
    let turnEnd: Promise<typeof LATER> | undefined;
    try {
      while (rows.length < size && !this.isEnded) {
        let outcome = this.waiting === undefined ? this.feed.next() : WAIT;
        while (outcome === WAIT) {
          this.waiting ??= this.wait();
          if (rows.length > 0) turnEnd ??= setImmediate(LATER);
          const value = await (turnEnd === undefined ? this.waiting : Promise.race([this.waiting, turnEnd]));
          if (value === LATER || this.isEnded) return rows;
          this.waiting = undefined;
          outcome = this.feed.resume(value);
        }
        if (outcome === END) this.isEnded = true;
        else rows.push(prepare(outcome));
      }
    } catch (error) {
      this.failure = { error };
      this.isEnded = true;
    }
    if (rows.length === 0 && this.failure !== undefined) throw this.failure.error;
    return rows;
  }

  /** Closes the sources, once. After an error, that error wins over any from closing. */
  close(): Promise<unknown> {
    this.closing ??= this.release().catch((error) => (this.failure ? undefined : Promise.reject(error)));
    return this.closing;
  }

  private async release(): Promise<void> {
    this.isEnded = true;
    this.stopped.removeEventListener('abort', this.onStop);
    this.run.interrupt(undefined);
    try {
      await this.feed.close();
    } finally {
      this.run.release();
    }
  }

  private wait(): Promise<unknown> {
    const waiting = Promise.resolve(this.run.race(this.feed.pending));
    waiting.catch(() => this.run.noteRejection(this.feed));
    return waiting;
  }
}
