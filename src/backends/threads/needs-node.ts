import { QuernError } from '../../errors.js';
import type { Engine } from '../engine.js';

/** Takes the place of the thread engine where there is no Node. */
export function createThreadEngine(_workers: number | undefined): Engine {
  throw new QuernError('NEEDS_NODE', 'parallel: worker threads need Node. Use toAsync() here instead.');
}
