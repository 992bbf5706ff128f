import { provideRule } from '../../../planner/rules/provided.js';
import { pushIntoSource } from '../../../planner/rules/push-into-source.js';
import { readCapture } from '../../closures/read-capture.js';
import { provideBatches } from './provide.js';

let isProvided = false;

/** For whatever makes a source that takes part in planning. A bundle with only arrays and iterables has none of this. */
export function provideSources(): void {
  if (isProvided) return;
  provideRule(pushIntoSource(readCapture));
  provideBatches();
  isProvided = true;
}
