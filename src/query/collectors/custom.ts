import { COLLECTOR, REDUCING } from '../../backends/catalog/collectors.js';
import { readOptions, refuseExtra } from '../arguments.js';
import { readImmediate, readUnbound } from '../callbacks.js';
import type { Collector, Shareable } from '../types/parts.js';
import { collectorPart } from './collector-part.js';
import { readInitial } from './read.js';

interface CollectorDefinition<T, State> {
  /** Makes a fresh state, for each run, group or frame. */
  readonly create: () => State;
  /** Takes in one row, and returns the state: the same one changed, or a new one. */
  readonly add: (state: State, row: T) => State;
  /** Returns the state of the earlier rows followed by the later ones. With it, workers can each collect a part. */
  readonly merge?: ((earlier: State, later: State) => State) | undefined;
}

/**
 * Folds the rows from left to right. `initial` is a primitive, or a function that makes the value for each group.
 * Without it the fold starts at the first row.
 * @example of(2, 3).collect(reducing((product, n) => product * n, 1)) // 6
 */
export function reducing<T>(reducer: (result: T, row: T) => T): Collector<T, T | undefined, T>;
export function reducing<T, R>(reducer: (result: R, row: T) => R, initial: () => R): Collector<T, R>;
export function reducing<T, R>(reducer: (result: R, row: T) => R, initial: Shareable<R>): Collector<T, R>;
export function reducing(reducer: unknown, ...initial: unknown[]): unknown {
  refuseExtra(initial[1], 'reducing', 'Use mapping() to change the rows first, or collector() to give a merge.');
  const reduce = readUnbound(reducer, 'reducing', 'the reducer');
  const describeInitial = initial.length === 0 ? undefined : readInitial(initial[0], 'reducing');
  return collectorPart(REDUCING, (params) => ({
    name: 'reducing',
    reducer: params.callback(reduce),
    ...(describeInitial && { initial: describeInitial(params) }),
  }));
}

/**
 * Makes a collector of your own. It works wherever the built-in ones do.
 * @example const product = collector({ create: () => 1, add: (result, n: number) => result * n, merge: (a, b) => a * b });
 */
export function collector<T, State, R>(
  definition: CollectorDefinition<T, State> & { readonly finish: (state: State) => R },
): Collector<T, R>;
export function collector<T, State>(definition: CollectorDefinition<T, State>): Collector<T, State>;
export function collector(definition: unknown): unknown {
  const given = readOptions(definition, ['create', 'add', 'merge', 'finish'], 'collector');
  const create = readImmediate(given.create, 'collector', 'create');
  const add = readImmediate(given.add, 'collector', 'add');
  const merge = given.merge === undefined ? undefined : readImmediate(given.merge, 'collector', 'merge');
  const finish = given.finish === undefined ? undefined : readUnbound(given.finish, 'collector', 'finish');
  return collectorPart(COLLECTOR, (params) => ({
    name: 'collector',
    create: params.callback(create),
    add: params.callback(add),
    ...(merge && { merge: params.callback(merge) }),
    ...(finish && { finish: params.callback(finish) }),
  }));
}
