import { setImmediate } from 'node:timers/promises';
import { type Feed, Relay } from '../../../feeds/feed.js';
import type { StartNode } from '../../../operators/create.js';
import { Run } from '../../run-state.js';

const TURN_MS = 20;

/**
 * A run whose sources let the event loop turn now and then. Reading ahead in a slow source, or in an endless one whose
 * rows are all dropped, would otherwise keep the workers' answers from ever arriving.
 * @example program.start(args, settings, YieldingRun)
 */
export class YieldingRun extends Run {
  override startFeed(node: StartNode): Feed {
    return new YieldingFeed(super.startFeed(node));
  }
}

class YieldingFeed extends Relay {
  private deadline = performance.now() + TURN_MS;
  private isYielding = false;

  override next(): unknown {
    if (performance.now() < this.deadline) return super.next();
    this.isYielding = true;
    return this.waitFor(setImmediate());
  }

  override resume(value: unknown): unknown {
    if (!this.isYielding) return super.resume(value);
    this.isYielding = false;
    this.deadline = performance.now() + TURN_MS;
    return super.next();
  }

  protected relay(outcome: unknown): unknown {
    return outcome;
  }
}
