import { iterateRows, iterateRowsAsync, prepareRows, runToValue } from '../backends/run.js';
import type { Settings } from '../backends/settings.js';
import type { Step } from '../backends/step.js';
import { QuernError } from '../errors.js';
import { PREPARE, type PreparedSource } from '../feeds/sources.js';
import { refuseExtra } from './arguments.js';
import { firstRowStep, fixedCollectStep, searchStep } from './steps/terminals.js';

/**
 * The half of a query that runs or shows it. `Pipeline` adds the steps, and types/terminals.ts has the public types and
 * the documentation.
 */
export class Runnable {
  // `declare` emits no field definitions, so making a query costs only the two assignments below.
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

  count(extra?: unknown): unknown {
    refuseExtra(extra, 'count', 'Call filter() first.');
    return runToValue(fixedCollectStep(this.root, 'count', 'count'), this.settings);
  }

  first(extra?: unknown): unknown {
    refuseExtra(extra, 'first', 'Use find(), map() or limit().');
    const row = firstRowStep(this.root, 'first');
    return runToValue(fixedCollectStep(row, 'first', 'first'), this.settings);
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

/** Counts the rows of a terminal's own step, and gives the terminal's answer, or a promise of it. */
export function answerFromCount(rows: Step, settings: Settings, answer: (count: number) => unknown): unknown {
  const count = runToValue(fixedCollectStep(rows, rows.name, 'count'), settings);
  return typeof count === 'number' ? answer(count) : (count as Promise<number>).then(answer);
}
