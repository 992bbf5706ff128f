import { Run } from '../../run-state.js';
import { Turns } from '../../turns.js';

/** A turn may end the batch that is being read, so they come less often than for a signal. */
const BUSY_MS = 20;

/**
 * A run that lets the event loop turn now and then, with or without a signal. Reading ahead in a slow source, or in an
 * endless one whose rows are all dropped, would otherwise keep the workers' answers from ever arriving.
 */
export class YieldingRun extends Run {
  override readonly turns = new Turns(BUSY_MS);
}
