import { GATHER } from '../backends/catalog/operators.js';
import { provideOperator } from '../backends/catalog/provide.js';
import { readOptions } from './arguments.js';
import { readImmediate } from './callbacks.js';
import { Part } from './part.js';
import type { Gatherer } from './types/parts.js';
import type { Missing } from './types/selectors.js';

// biome-ignore lint/suspicious/noConfusingVoidType: a function that gives no rows need not have a return statement.
type Rows<R> = Iterable<R> | Missing | void;

interface GathererDefinition<T, State, R, Last> {
  /** Makes a fresh state for each run. */
  readonly create?: (() => State) | undefined;
  /** Returns or yields the rows to pass on, and changes the state in place. */
  readonly step: (state: State, row: T) => Rows<R>;
  /** Once this is true, no more rows are pulled. */
  readonly done?: ((state: State) => boolean) | undefined;
  /** Returns or yields the last rows. */
  readonly finish?: ((state: State) => Rows<Last>) | undefined;
}

/**
 * Makes a step of your own, for `gather`. It may keep state, give any number of rows for each row, and stop early.
 * @example
 * const changes = gatherer({
 *   create: () => ({ previous: Number.NaN }),
 *   *step(state, n: number) {
 *     if (n !== state.previous) yield n;
 *     state.previous = n;
 *   },
 * });
 */
export function gatherer<T, State = undefined, R = never, Last = never>(
  definition: GathererDefinition<T, State, R, Last>,
): Gatherer<T, R | Last>;
export function gatherer(definition: unknown): unknown {
  const given = readOptions(definition, ['create', 'step', 'done', 'finish'], 'gatherer');
  const advance = readImmediate(given.step, 'gatherer', 'step');
  const [create, done, finish] = ['create', 'done', 'finish'].map((name) =>
    given[name] === undefined ? undefined : readImmediate(given[name], 'gatherer', name),
  );
  provideOperator(GATHER);
  return new Part('gatherer', (params) => ({
    ...(create && { create: params.callback(create) }),
    advance: params.callback(advance),
    ...(done && { done: params.callback(done) }),
    ...(finish && { finish: params.callback(finish) }),
  }));
}
