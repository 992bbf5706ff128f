// What the plugin imports, as `quern/internal/trimmed`, for a file whose every use of a query it has seen.
import { NO_SETTINGS } from '../backends/settings.js';
import type { Step } from '../backends/step.js';
import { addMethods, type MethodGroup } from './methods/method-group.js';
import { Pipeline } from './pipeline.js';

export * from './methods/index.js';
export * from './starts.js';

/** Starts a query of `quern/lite` that is sure to have only the basic methods and those of `groups`. */
export function start(source: Step | Pipeline, groups: readonly MethodGroup[]): Pipeline {
  addMethods(groups);
  return source instanceof Pipeline ? source : new Pipeline(source, NO_SETTINGS);
}
