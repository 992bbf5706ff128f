import type { NestingCollectorName } from '../../../planner/plan/collector-spec.js';
import {
  AND_THEN,
  COMBINE,
  FILTERING,
  FLAT_MAPPING,
  GROUPING_BY,
  MAPPING,
  PARTITIONING_BY,
} from '../../backends/catalog/collectors.js';
import type { CollectorKind } from '../../backends/catalog/provide.js';
import { refuseExtra } from '../arguments.js';
import { readKey, readPredicate, readSelector, readUnbound } from '../callbacks.js';
import type { CheckedSelector } from '../params.js';
import type { Part } from '../part.js';
import type { Cleared, Immediate, Waiting } from '../types/mistakes.js';
import type { Collector, Collectors, ResultFields } from '../types/parts.js';
import type { RowFrom } from '../types/rows.js';
import type { ItemOf, Passed, Selected, Selecting, Selector, SelectorOf } from '../types/selectors.js';
import { collectorPart } from './collector-part.js';
import { toArray } from './containers.js';
import { readCollector, readCollectors } from './read.js';

/**
 * Collects a `Map` from each key, in first-seen order, to its rows or to what `downstream` makes of them.
 * @example from(sales).collect(groupingBy('region', groupingBy('product', sum('amount'))))
 */
export function groupingBy<T, Key extends Selector<T>, Suspect extends Waiting<T> = Cleared>(
  key: Immediate<Suspect, Selecting<T, Key>>,
): Collector<T, Map<Selected<T, Key>, T[]>>;
export function groupingBy<T, Key extends Selector<T>, R, Suspect extends Waiting<T> = Cleared>(
  key: Immediate<Suspect, Selecting<T, Key>>,
  downstream: Collector<NoInfer<T>, unknown, R>,
): Collector<T, Map<Selected<T, Key>, R>>;
export function groupingBy(key: unknown, downstream: unknown = toArray(), extra?: unknown): unknown {
  refuseExtra(extra, 'groupingBy', 'It takes one downstream collector. Use combine() for several.');
  return nesting(GROUPING_BY, readKey(key, 'groupingBy'), downstream);
}

/**
 * Splits the rows into those that pass and those that do not. Both sides are always there.
 * @example of(1, 2, 3).collect(partitioningBy((n) => n > 1, count())) // { true: 2, false: 1 }
 */
export function partitioningBy<T, Test extends (row: T) => unknown, Suspect extends Waiting<T> = Cleared>(
  predicate: Immediate<Suspect, Selecting<T, Test>>,
): Collector<T, { true: Passed<T, Test>[]; false: T[] }>;
export function partitioningBy<T, R, Suspect extends Waiting<T> = Cleared>(
  predicate: Immediate<Suspect, (row: T) => unknown>,
  downstream: Collector<NoInfer<T>, R, unknown>,
): Collector<T, { true: R; false: R }>;
export function partitioningBy(predicate: unknown, downstream: unknown = toArray()): unknown {
  return nesting(PARTITIONING_BY, readPredicate(predicate, 'partitioningBy'), downstream);
}

/**
 * Gives `downstream` each row's value in place of the row.
 * @example from(users).collect(mapping('name', joining(', ')))
 */
export function mapping<T, S extends Selector<T>, R, NonEmpty>(
  selector: Selecting<T, S>,
  downstream: Collector<NoInfer<Selected<T, S>>, R, NonEmpty>,
): Collector<T, R, NonEmpty>;
export function mapping(selector: unknown, downstream: unknown): unknown {
  return nesting(MAPPING, readSelector(selector, 'mapping'), downstream);
}

/**
 * Gives `downstream` the items of each row's iterable. A missing value counts as empty.
 * @example from(posts).collect(flatMapping('tags', toSet()))
 */
export function flatMapping<T, S extends SelectorOf<T, Iterable<unknown>>, R>(
  selector: Selecting<T, S>,
  downstream: Collector<NoInfer<ItemOf<Selected<T, S>>>, R, unknown>,
): Collector<T, R>;
export function flatMapping(selector: unknown, downstream: unknown): unknown {
  return nesting(FLAT_MAPPING, readKey(selector, 'flatMapping', 'the selector'), downstream);
}

/**
 * Gives `downstream` only the rows that pass. Unlike a `filter` before it, this keeps a group in which none do.
 * @example from(flights).groupBy('origin').aggregate({ late: filtering((f) => f.delay > 15, count()) })
 */
export function filtering<T, Test extends (row: T) => unknown, R, Suspect extends Waiting<T> = Cleared>(
  predicate: Immediate<Suspect, Selecting<T, Test>>,
  downstream: Collector<NoInfer<Passed<T, Test>>, R, unknown>,
): Collector<T, R>;
export function filtering(predicate: unknown, downstream: unknown): unknown {
  return nesting(FILTERING, readPredicate(predicate, 'filtering'), downstream);
}

/**
 * Passes a collector's result through a function.
 * @example from(sales).collect(andThen(sum('amount'), (total) => total.toFixed(2)))
 */
export function andThen<T, R, Finished>(
  collector: Collector<T, R, unknown>,
  finish: (result: R) => Finished,
): Collector<T, Finished>;
export function andThen(collector: unknown, finish: unknown): unknown {
  const describe = readCollector(collector, 'andThen');
  const checked = readUnbound(finish, 'andThen', 'the finishing function');
  return collectorPart(AND_THEN, (params) => ({
    name: 'andThen',
    downstream: describe(params),
    finish: params.callback(checked),
  }));
}

/**
 * Runs several collectors over the same rows, in one pass, and gives an object of their results.
 * @example from(sales).collect(combine({ orders: count(), revenue: sum('amount') }))
 */
export function combine<T, Parts extends Collectors<T>>(
  collectors: Parts,
): Collector<T, RowFrom<ResultFields<Parts, '~result'>>, RowFrom<ResultFields<Parts, '~nonEmpty'>>>;
export function combine(collectors: unknown): unknown {
  const describe = readCollectors(collectors, 'combine');
  return collectorPart(COMBINE, (params) => ({ name: 'combine', parts: describe(params) }));
}

function nesting<Name extends NestingCollectorName>(
  kind: CollectorKind<Name>,
  by: CheckedSelector,
  downstream: unknown,
): Part<'collector'> {
  const { name } = kind;
  const describe = readCollector(downstream, name, 'the downstream collector');
  return collectorPart(kind, (params) => ({ name, by: params.expr(by), downstream: describe(params) }));
}
