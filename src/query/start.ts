import type { Settings } from '../backends/settings.js';
import type { Step } from '../backends/step.js';
import * as groups from './methods/index.js';
import { addMethods } from './methods/method-group.js';
import { Pipeline } from './pipeline.js';

let hasAllMethods = false;

/** Starts a query that has every method. A source that is a query already stays as it is. */
export function startPipeline(source: Step | Pipeline, settings: Settings): Pipeline {
  if (!hasAllMethods) {
    addMethods(Object.values(groups));
    hasAllMethods = true;
  }
  return source instanceof Pipeline ? source : new Pipeline(source, settings);
}
