import { provideEverything } from '../backends/catalog/everything.js';
import { provideSources } from '../backends/catalog/sources.js';
import type { TableSource } from '../backends/engine.js';
import type { Settings } from '../backends/settings.js';
import type { Step } from '../backends/step.js';
import type { ExternalSource } from '../feeds/external-source.js';
import { badArgument } from './arguments.js';
import { Pipeline } from './pipeline.js';
import { startPipeline } from './start.js';
import { externalStep, sourceStep } from './steps/source.js';
import type { AsyncQuery, Query } from './types/query.js';
import type { Mode } from './types/sources.js';
import { WITH_PARSER } from './with-parser.js';

/** Starts a query at a source. This is the one cast that joins the runtime to the public types. */
export function startQuery<T, M extends Mode>(source: Step | Pipeline): Query<T, M> {
  return startPipeline(source, WITH_PARSER) as unknown as Query<T, M>;
}

/** A query over one of Quern's own batched sources. */
export function fromExternal<T>(source: ExternalSource): AsyncQuery<T> {
  return startQuery(externalStep(source));
}

/** A query over a table of a database. */
export function fromTable<T>(table: TableSource): AsyncQuery<T> {
  provideEverything();
  provideSources();
  return startQuery(sourceStep('table', 'table', table));
}

/** The last step and the settings of a query that was passed to the function named `step`. */
export function partsOf(query: unknown, step: string): { step: Step; settings: Settings } {
  if (!(query instanceof Pipeline)) throw badArgument(step, 'the query', query, 'Pass a query, such as from(rows).');
  return { step: query.root, settings: query.settings };
}
