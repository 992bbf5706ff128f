import { ignore } from '../../../feeds/feed.js';

/** How many results, for each worker, may be under way or waiting for their turn. It lets one slow part be overtaken. */
const AHEAD_PER_WORKER = 3;

/**
 * Works on up to `workers` items at once, a bounded way ahead of the consumer, and gives the results in the items'
 * order. An error, from `next` or from `work`, is thrown in its place in that order, or never.
 */
export async function* inOrder<Item, Result>(
  next: () => Promise<Item | undefined>,
  work: (item: Item) => Promise<Result>,
  workers: number,
  stopped: AbortSignal,
): AsyncGenerator<Result> {
  const results: Promise<Result>[] = [];
  let running = 0;
  let isFed = false;
  const changes = new Changes();
  stopped.addEventListener('abort', changes.notify, { once: true });

  const add = (result: Promise<Result>): void => {
    running++;
    results.push(result);
    result.catch(ignore).then(() => {
      running--;
      changes.notify();
    });
    changes.notify();
  };

  const feed = async (): Promise<void> => {
    // An item is made ready before a worker is free for it.
    for (let item = await next(); item !== undefined; item = await next()) {
      await changes.until(() => stopped.aborted || (running < workers && results.length < AHEAD_PER_WORKER * workers));
      if (stopped.aborted) return;
      add(work(item));
    }
  };
  feed()
    .catch((error) => add(Promise.reject(error)))
    .then(() => {
      isFed = true;
      changes.notify();
    });

  for (;;) {
    await changes.until(() => results.length > 0 || isFed || stopped.aborted);
    stopped.throwIfAborted();
    if (results.length === 0) return;
    const result = await (results[0] as Promise<Result>);
    results.shift();
    changes.notify();
    yield result;
  }
}

/** Lets the two loops wait for one another. */
class Changes {
  private waiting: (() => void)[] = [];

  readonly notify = (): void => {
    for (const wake of this.waiting.splice(0)) wake();
  };

  async until(holds: () => boolean): Promise<void> {
    while (!holds()) await new Promise<void>((wake) => this.waiting.push(wake));
  }
}
