/** How long a run may keep the event loop from turning. */
const BUSY_MS = 5;

/** Reading the clock costs as much as a few quick rows. With a longer stride, rows that turn slow would be seen late. */
const MAX_STRIDE = 32;
/** A stride that takes less than this is lengthened. Browsers' clocks may be no finer. */
const QUICK_MS = 1;

/**
 * Tells an async run when to let the event loop turn. Awaiting promises that are already settled never does, so without
 * this the timer or event that would abort the run could not fire.
 */
export class Turns {
  /** The clock is read once in this many steps: at every step while they are slow, and seldom while they are quick. */
  private stride = 1;
  private stepsLeft = 1;
  private lastReading = performance.now();
  private lastTurn = this.lastReading;
  private pending: Promise<void> | undefined = undefined;

  constructor(private readonly busyMs = BUSY_MS) {}

  /** Call this at each step of a loop. Once it is true, it stays so for every loop of the run until a turn has passed. */
  isDue(): boolean {
    return --this.stepsLeft <= 0 && this.isDueByClock();
  }

  /** Settles when the event loop has turned. */
  take(): Promise<void> {
    this.pending ??= nextTask().then(() => {
      this.pending = undefined;
      this.lastReading = performance.now();
      this.lastTurn = this.lastReading;
    });
    return this.pending;
  }

  private isDueByClock(): boolean {
    const now = performance.now();
    this.stride = now - this.lastReading < QUICK_MS ? Math.min(2 * this.stride, MAX_STRIDE) : 1;
    this.lastReading = now;
    const isDue = now - this.lastTurn >= this.busyMs;
    this.stepsLeft = isDue ? 0 : this.stride;
    return isDue;
  }
}

/** Taken now, since a test may later put a fake in its place that never fires. */
const realSetTimeout = globalThis.setTimeout;

/** Unlike a timer, a message has no least delay, is not slowed in a hidden tab, and is left alone by fake timers. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof MessageChannel !== 'function') {
      realSetTimeout(resolve, 0);
      return;
    }
    // Node delivers many messages of one channel within a single turn, so each turn needs its own.
    const { port1: receiver, port2: sender } = new MessageChannel();
    receiver.addEventListener('message', () => {
      receiver.close();
      resolve();
    });
    receiver.start();
    sender.postMessage(undefined);
  });
}
