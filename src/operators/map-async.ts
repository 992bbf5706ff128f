import { argument } from '../../planner/expr/param.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { type Closing, END, Feed, WAIT } from '../feeds/feed.js';
import type { OperatorContext } from './operator.js';

type Outcome = { readonly value: unknown } | { readonly error: unknown };

/** One call, from when its row is pulled until its result is handed on. */
interface Call {
  readonly stopper: AbortController;
  outcome?: Outcome;
  /** The call whose turn comes after this one's. */
  next?: Call;
}

/**
 * `mapAsync`. Unlike other steps it pulls its own input, because it must hand on a finished call while a pull for a
 * later row is still waiting.
 */
export class MapAsyncFeed extends Feed {
  private readonly input: Feed;
  private readonly callback: (row: unknown, context: { readonly signal: AbortSignal }) => unknown;
  private readonly concurrency: number;
  private readonly isOrdered: boolean;

  private readonly calls = new Set<Call>();
  /** The queue of turns, in the order of starting or of finishing. Taking the first of a big `Set` is slow. */
  private head: Call | undefined;
  private tail: Call | undefined;
  /** How the input ended. Its error comes after the rows ahead of it. */
  private ending: Outcome | undefined;
  private isPulling = false;
  private isStopped = false;
  private wakeConsumer: (() => void) | undefined;

  constructor(node: NodeOf<'mapAsync'>, context: OperatorContext) {
    super();
    const { args } = context;
    this.callback = argument(node.callback.fn, args);
    this.input = context.open(node.inputs[0]);
    this.concurrency = argument(node.concurrency, args);
    this.isOrdered = node.ordered;
  }

  next(): unknown {
    const { head } = this;
    const outcome = head === undefined && this.calls.size === 0 ? this.ending : head?.outcome;
    if (outcome === undefined) {
      const woken = new Promise<void>((resolve) => {
        this.wakeConsumer = resolve;
      });
      void this.pull();
      return this.waitFor(woken);
    }

    this.wakeConsumer = undefined;
    this.calls.delete(head as Call);
    this.head = head?.next;
    if ('error' in outcome) throw outcome.error;
    void this.pull();
    return outcome.value;
  }

  override close(): Closing {
    this.isStopped = true;
    for (const { stopper } of this.calls) stopper.abort();
    this.calls.clear();
    this.head = undefined;
    // Going on from a promise keeps a long chain of these from closing by recursion.
    return Promise.resolve().then(() => this.input.close());
  }

  /** The consumer's own pull counts as one of the calls, so at most `concurrency - 1` rows are read ahead of it. */
  private hasRoom(): boolean {
    const room = this.wakeConsumer === undefined ? this.concurrency - 1 : this.concurrency;
    return !this.isStopped && this.ending === undefined && this.calls.size < room;
  }

  private async pull(): Promise<void> {
    if (this.isPulling || !this.hasRoom()) return;
    this.isPulling = true;
    // As in `close`, this keeps a long chain off the stack.
    await undefined;
    try {
      while (this.hasRoom()) {
        let row = this.input.next();
        while (row === WAIT) {
          const value = await this.settled();
          if (this.isStopped) return;
          row = this.input.resume(value);
        }
        if (row === END) this.ending = { value: END };
        else void this.start(row);
      }
    } catch (error) {
      this.ending = { error };
    } finally {
      this.isPulling = false;
    }
    if (this.ending !== undefined) this.wakeConsumer?.();
  }

  private async settled(): Promise<unknown> {
    try {
      return await this.input.pending;
    } catch (error) {
      this.input.fail();
      throw error;
    }
  }

  private async start(row: unknown): Promise<void> {
    const call: Call = { stopper: new AbortController() };
    this.calls.add(call);
    if (this.isOrdered) this.enqueue(call);
    // The user's function must not get a `this`.
    const { callback } = this;
    try {
      // The signal is made only if the callback asks for it, since that costs more than the rest of a call.
      const context = {
        get signal(): AbortSignal {
          return call.stopper.signal;
        },
      };
      call.outcome = { value: await callback(row, context) };
    } catch (error) {
      call.outcome = { error };
      // No row after this one can be needed.
      this.ending ??= { error };
    }
    if (!this.isOrdered) this.enqueue(call);
    this.wakeConsumer?.();
  }

  private enqueue(call: Call): void {
    if (this.head === undefined) this.head = call;
    else (this.tail as Call).next = call;
    this.tail = call;
  }
}
