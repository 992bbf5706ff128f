// The sources of `quern/lite`. They borrow their types and documentation, and leave the parser out of the settings.

import { NO_SETTINGS } from '../backends/settings.js';
import type { Step } from '../backends/step.js';
import type { Pipeline } from './pipeline.js';
import type * as full from './sources.js';
import { startPipeline } from './start.js';
import * as starts from './starts.js';
import { customStep } from './steps/custom-source.js';

const start = (source: Step | Pipeline) => startPipeline(source, NO_SETTINGS) as never;

export const from: typeof full.from = (source: unknown, extra?: unknown) => start(starts.from(source, extra));
export const of: typeof full.of = (...rows: unknown[]) => start(starts.of(rows));
export const empty: typeof full.empty = () => start(starts.empty());
export const iterate: typeof full.iterate = (seed, next, options) => start(starts.iterate(seed, next, options));
export const generate: typeof full.generate = (supplier, extra?: unknown) => start(starts.generate(supplier, extra));
export const range: typeof full.range = (first, end, step) => start(starts.range(first, end, step));
export const rangeClosed: typeof full.rangeClosed = (first, end, step) => start(starts.rangeClosed(first, end, step));
export const source: typeof full.source = (definition: unknown) => start(customStep(definition));
export const dateRange: typeof full.dateRange = (first, end, unit, options) =>
  start(starts.dateRange(first, end, unit, options));
