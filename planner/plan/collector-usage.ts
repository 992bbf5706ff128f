import { match, P } from 'ts-pattern';
import type { Callback } from '../expr/expr.js';
import {
  combineUsages,
  NO_USAGE,
  type Usage,
  usageOf,
  usageOfCallback,
  usageOfKeys,
  usageThrough,
  WHOLE_ROW_USAGE,
} from '../expr/usage.js';
import type { CollectorSpec, Initial, WindowFunction } from './collector-spec.js';

/**
 * What a collector reads of its rows, and does.
 * @example usageOfCollector({ name: 'sum', of: field('delay') }).reads // Set { 'delay' }
 */
export function usageOfCollector(spec: CollectorSpec): Usage {
  return combineUsages(
    match<CollectorSpec, Usage[]>(spec)
      .with({ name: 'count' }, () => [])
      .with({ name: P.union('toArray', 'toSet', 'joining', 'page') }, () => [WHOLE_ROW_USAGE])
      .with({ of: P._ }, ({ of }) => [usageOf(of)])
      .with({ name: P.union('minBy', 'maxBy') }, ({ keys }) => [WHOLE_ROW_USAGE, usageOfKeys(keys)])
      .with({ name: 'toMap' }, ({ key, value, merge }) => [usageOf(key), usageOf(value), usageOfHelper(merge)])
      .with({ name: 'reducing' }, ({ reducer, initial }) => [usageOfFold(reducer, initial)])
      .with({ name: P.union('mapping', 'flatMapping') }, ({ by, downstream }) => [
        usageThrough(usageOf(by), usageOfCollector(downstream)),
      ])
      .with({ by: P._ }, ({ by, downstream }) => [usageOf(by), usageOfCollector(downstream)])
      .with({ name: 'andThen' }, ({ downstream, finish }) => [usageOfCollector(downstream), usageOfHelper(finish)])
      .with({ name: 'partial' }, ({ downstream }) => [usageOfCollector(downstream)])
      .with({ name: 'combine' }, ({ parts }) => parts.map(({ value }) => usageOfCollector(value)))
      .with({ name: 'collector' }, ({ create, add, merge, finish }) => [
        usageOfCallback(add, [1]),
        ...[create, merge, finish].map(usageOfHelper),
      ])
      .exhaustive(),
  );
}

/**
 * What a window's column reads and does.
 * @example usageOfWindowFunction({ name: 'rank' }).reads // 'nothing'
 */
export function usageOfWindowFunction(fn: WindowFunction): Usage {
  return match(fn)
    .with({ name: 'over' }, ({ collector }) => usageOfCollector(collector))
    .with({ of: P._ }, ({ of }) => usageOf(of))
    .otherwise(() => NO_USAGE);
}

/**
 * What a fold reads and does. Without an initial value the first row becomes the state, so all of it may be read.
 * @example usageOfFold(scan.reducer, scan.initial)
 */
export function usageOfFold(reducer: Callback, initial: Initial | undefined): Usage {
  if (initial === undefined) return combineUsages([WHOLE_ROW_USAGE, usageOfCallback(reducer, [0, 1])]);
  return combineUsages([usageOfCallback(reducer, [1]), usageOfHelper('make' in initial ? initial.make : undefined)]);
}

/** A callback that is never given a row. */
function usageOfHelper(callback: Callback | undefined): Usage {
  return callback === undefined ? NO_USAGE : usageThrough(NO_USAGE, usageOfCallback(callback, []));
}
