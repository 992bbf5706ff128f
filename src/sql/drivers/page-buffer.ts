import type { Cells } from '../decode.js';

/** The server waits while this many bytes wait here. It is also about the size of a page. */
const PAGE_BYTES = 256 * 1024;
/** How much of an unfinished result is read into memory so that another query can have its connection. */
export const SET_ASIDE_MEGABYTES = 64;
/** About what a cell takes in memory besides its text. */
const CELL_BYTES = 32;
const WATCH_MS = 100;
/** A reader that takes no page for this many watches is taken to be waiting for the other query. */
const WATCHES_UNTIL_STUCK = 10;

/** The connection that rows arrive on. */
export interface Flow {
  pause(): void;
  resume(): void;
  /** Whether another query waits for this connection. */
  isWanted(): boolean;
  /** Called if it is wanted, no more can be set aside, and the reader does not go on. */
  onStuck(): void;
}

interface Page {
  readonly rows: Cells[];
  bytes: number;
}

/**
 * The rows that a server has sent and the reader has not taken. A query inside a loop over them may need the same
 * connection, and then each would wait for the other. So a paused result watches for that, and reads on.
 */
export class PageBuffer {
  private pages: Page[] = [];
  private bytes = 0;
  private failure: { readonly error: unknown } | undefined;
  private isOver = false;
  private wake: (() => void) | undefined;
  /** Runs while the flow is paused. It also keeps the process alive, which a paused socket does not. */
  private watch: ReturnType<typeof setInterval> | undefined;
  private idleWatches = 0;
  private limit = PAGE_BYTES;

  constructor(private readonly flow: Flow) {}

  /** Takes a row whose cells are text or `null`. */
  add(row: Cells): void {
    if (this.isOver) return;
    let bytes = CELL_BYTES;
    for (const cell of row) bytes += CELL_BYTES + (typeof cell === 'string' ? cell.length : 0);
    const last = this.pages.at(-1);
    if (last === undefined || last.bytes >= PAGE_BYTES) this.pages.push({ rows: [row], bytes });
    else {
      last.rows.push(row);
      last.bytes += bytes;
    }
    this.bytes += bytes;
    if (this.bytes >= this.limit) this.pause();
    this.wakeReader();
  }

  /** No more rows are taken. The reader gets those that wait, and then the first failure, if there was one. */
  end(failure?: { readonly error: unknown }): void {
    if (this.isOver) return;
    this.isOver = true;
    this.failure = failure;
    this.resume();
    this.wakeReader();
  }

  /** Ends at once, without the rows that wait. */
  discard(failure?: { readonly error: unknown }): void {
    this.pages = [];
    this.end(failure);
  }

  async next(): Promise<Cells[] | undefined> {
    while (this.pages.length === 0 && !this.isOver) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    const page = this.pages.shift();
    if (page === undefined && this.failure !== undefined) throw this.failure.error;
    this.bytes -= page?.bytes ?? 0;
    this.idleWatches = 0;
    this.limit = PAGE_BYTES;
    if (this.bytes < this.limit) this.resume();
    return page?.rows;
  }

  private wakeReader(): void {
    this.wake?.();
    this.wake = undefined;
  }

  private pause(): void {
    if (this.watch !== undefined) return;
    this.watch = setInterval(() => this.makeWay(), WATCH_MS);
    this.flow.pause();
  }

  private resume(): void {
    if (this.watch === undefined) return;
    clearInterval(this.watch);
    this.watch = undefined;
    this.flow.resume();
  }

  private makeWay(): void {
    if (!this.flow.isWanted()) return;
    this.limit = SET_ASIDE_MEGABYTES * 2 ** 20;
    if (this.bytes < this.limit) this.resume();
    else if (++this.idleWatches === WATCHES_UNTIL_STUCK) this.flow.onStuck();
  }
}
