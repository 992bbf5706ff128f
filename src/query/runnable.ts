import { analyzeQuery, explainQuery, planQuery } from '../backends/inspect.js';
import { iterateRows, iterateRowsAsync, prepareRows, runToValue } from '../backends/run.js';
import type { Settings } from '../backends/settings.js';
import type { Step } from '../backends/step.js';
import { QuernError } from '../errors.js';
import { PREPARE, type PreparedSource } from '../feeds/sources.js';
import { readChoice, readOptions, refuseExtra } from './arguments.js';
import { readFunction } from './callbacks.js';
import { toMap } from './collectors/containers.js';
import { maxBy, minBy } from './collectors/picks.js';
import { valueCollector } from './collectors/value-collector.js';
import { SELECTOR_NODES } from './steps/rows.js';
import { selectorStep } from './steps/shapes.js';
import { collectStep, firstRowStep, fixedCollectStep, reduceStep, searchStep } from './steps/terminals.js';

/**
 * The half of a query that runs or shows it. `Pipeline` adds the steps, and types/terminals.ts has the public types and
 * the documentation.
 * @example new Pipeline(step, settings).toArray()
 */
export class Runnable {
  // Declared and not defined, so that making a query costs two stores.
  declare readonly root: Step;
  declare readonly settings: Settings;

  constructor(root: Step, settings: Settings) {
    this.root = root;
    this.settings = settings;
  }

  toArray(extra?: unknown): unknown {
    refuseExtra(extra, 'toArray', 'Call map() first.');
    return runToValue(fixedCollectStep(this.root, 'toArray', 'toArray'), this.settings);
  }

  toSet(extra?: unknown): unknown {
    refuseExtra(extra, 'toSet', 'Call map() first.');
    return runToValue(fixedCollectStep(this.root, 'toSet', 'toSet'), this.settings);
  }

  toMap(key: never, value?: never, merge?: never): unknown {
    return collect(this, 'toMap', toMap(key, value as never, merge));
  }

  forEach(action: unknown): unknown {
    const checked = readFunction(action, 'forEach', 'the action');
    const visited = selectorStep(this.root, 'forEach', checked, SELECTOR_NODES.awaitedPeek);
    return answerFromCount(visited, this.settings, () => undefined);
  }

  reduce(reducer: unknown, ...initial: unknown[]): unknown {
    refuseExtra(initial[1], 'reduce', 'For a combiner, use collect(collector({ create, add, merge })).');
    return runToValue(reduceStep(this.root, reducer, initial), this.settings);
  }

  collect(collector: unknown, extra?: unknown): unknown {
    refuseExtra(extra, 'collect', 'It takes one collector. Use combine() for several.');
    return collect(this, 'collect', collector);
  }

  count(extra?: unknown): unknown {
    refuseExtra(extra, 'count', 'Call filter() first.');
    return runToValue(fixedCollectStep(this.root, 'count', 'count'), this.settings);
  }

  sum(selector?: unknown, extra?: unknown): unknown {
    return collect(this, 'sum', valueCollector('sum', selector, extra));
  }

  average(selector?: unknown, extra?: unknown): unknown {
    return collect(this, 'average', valueCollector('average', selector, extra));
  }

  min(selector?: unknown, extra?: unknown): unknown {
    return collect(this, 'min', valueCollector('min', selector, extra));
  }

  max(selector?: unknown, extra?: unknown): unknown {
    return collect(this, 'max', valueCollector('max', selector, extra));
  }

  minBy(...keys: never[]): unknown {
    return collect(this, 'minBy', minBy(...keys));
  }

  maxBy(...keys: never[]): unknown {
    return collect(this, 'maxBy', maxBy(...keys));
  }

  first(extra?: unknown): unknown {
    refuseExtra(extra, 'first', 'Use find(), map() or limit().');
    const row = firstRowStep(this.root, 'first');
    return runToValue(fixedCollectStep(row, 'first', 'first'), this.settings);
  }

  last(extra?: unknown): unknown {
    refuseExtra(extra, 'last', 'Call filter() or map() first.');
    return runToValue(fixedCollectStep(this.root, 'last', 'last'), this.settings);
  }

  find(predicate: unknown): unknown {
    const row = searchStep(this.root, 'find', predicate);
    return runToValue(fixedCollectStep(row, 'find', 'first'), this.settings);
  }

  some(predicate: unknown): unknown {
    return answerFromCount(searchStep(this.root, 'some', predicate), this.settings, (found) => found > 0);
  }

  every(predicate: unknown): unknown {
    return answerFromCount(searchStep(this.root, 'every', predicate), this.settings, (failed) => failed === 0);
  }

  none(predicate: unknown): unknown {
    return answerFromCount(searchStep(this.root, 'none', predicate), this.settings, (found) => found === 0);
  }

  explain(options?: unknown): string {
    const given = readOptions(options, ['format', 'collector'], 'explain');
    const format = readChoice(given.format, ['text', 'mermaid'], 'explain', 'format') ?? 'text';
    return explainQuery(inspectedRoot(this.root, given.collector), this.settings, format);
  }

  plan(options?: unknown): unknown {
    const { collector } = readOptions(options, ['collector'], 'plan');
    return planQuery(inspectedRoot(this.root, collector), this.settings);
  }

  analyze(options?: unknown): unknown {
    const { collector } = readOptions(options, ['collector'], 'analyze');
    return analyzeQuery(inspectedRoot(this.root, collector), this.settings);
  }

  [Symbol.iterator](): IterableIterator<unknown> {
    return iterateRows(this.root, this.settings);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    return iterateRowsAsync(this.root, this.settings);
  }

  /** Otherwise a forgotten terminal, as in `response.json(query)`, would send the whole source, unfiltered. */
  toJSON(): never {
    throw new QuernError('BAD_ARGUMENT', 'A query is not JSON. Use toArray() for its rows, or plan() for its plan.');
  }

  /** What Node's `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return '[Query: toArray() gives its rows, and explain() its plan]';
  }

  /** Lets a source function return a query. */
  [PREPARE](): PreparedSource {
    return prepareRows(this.root, this.settings);
  }
}

function collect(query: Runnable, step: string, collector: unknown): unknown {
  return runToValue(collectStep(query.root, step, collector), query.settings);
}

/** Counts the rows of a terminal's own step, and gives the terminal's answer, or a promise of it. */
function answerFromCount(rows: Step, settings: Settings, answer: (count: number) => unknown): unknown {
  const count = runToValue(fixedCollectStep(rows, rows.name, 'count'), settings);
  return typeof count === 'number' ? answer(count) : (count as Promise<number>).then(answer);
}

function inspectedRoot(rows: Step, collector: unknown): Step {
  if (collector === undefined) return fixedCollectStep(rows, 'toArray', 'toArray');
  return collectStep(rows, 'collect', collector);
}
