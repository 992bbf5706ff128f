import type { Handed, Provider } from '../../planner/plan/provider.js';
import type { Division } from './division.js';

/** What a run asks of a source. */
export interface BatchRequest extends Handed {
  /** Aborted when the run stops before the source has ended, so that a source which is waiting can stop at once. */
  readonly signal: AbortSignal;
}

/**
 * One of Quern's own sources: a file, a database's result or the output of threads. It can be run again, its rows are
 * never reused, and it hands them over in batches, so that a row does not pay for a promise.
 */
export interface ExternalSource extends Provider {
  /** The user's functions that it calls, by the name of their option. The planner must know what they may change. */
  readonly callbacks?: Readonly<Record<string, ((...args: never[]) => unknown) | undefined>>;
  /** Set if workers can read it for themselves, in spans. They do so only if it was handed no condition. */
  readonly division?: Division | undefined;
  /** Yields the rows ahead of a bad one before it throws, since the run may never need the bad one. */
  batches(request: BatchRequest): AsyncIterable<readonly unknown[]>;
}
