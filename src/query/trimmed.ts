// `quern/internal/trimmed`: what src/plugin/trim.ts has a file import, once it has seen every use of that file's queries.
import type { Settings } from '../backends/settings.js';
import type { Step } from '../backends/step.js';
import { addMethods, type MethodGroup } from './methods/method-group.js';
import { Pipeline } from './pipeline.js';

export { NO_SETTINGS } from '../backends/settings.js';
export * from './methods/index.js';
export * from './starts.js';
export { WITH_PARSER } from './with-parser.js';

/** Starts a query that is sure to have only the basic methods and those of `groups`. */
export function start(source: Step | Pipeline, settings: Settings, groups: readonly MethodGroup[]): Pipeline {
  addMethods(groups);
  return source instanceof Pipeline ? source : new Pipeline(source, settings);
}
