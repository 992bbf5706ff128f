// What the planner and the backends know of each collector and window function. Every plan asks for the usage, and only
// threads and windows for the `CollectorFacts`. They are two tables so that most bundles can leave the second out.
import { isConsistent } from '../expr/comparators.js';
import type { Callback, SortKey } from '../expr/expr.js';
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
import type {
  CollectorName,
  CollectorSpec,
  Initial,
  SpecOf,
  ValueCollectorName,
  WindowFunctionSpec,
} from './collector-spec.js';

/** What a collector reads of its rows, and does. */
export function usageOfCollector(spec: CollectorSpec): Usage {
  return combineUsages(usagesIn(spec));
}

function usagesIn(spec: CollectorSpec): Usage[] {
  switch (spec.name) {
    case 'count':
      return [];
    case 'toArray':
    case 'toSet':
    case 'joining':
    case 'page':
    case 'describe':
      return [WHOLE_ROW_USAGE];
    case 'minBy':
    case 'maxBy':
    case 'top':
      return [WHOLE_ROW_USAGE, usageOfKeys(spec.keys)];
    case 'correlation':
      return [usageOf(spec.x), usageOf(spec.y)];
    case 'toMap':
      return [usageOf(spec.key), usageOf(spec.value), usageOfHelper(spec.merge)];
    case 'reducing':
      return [usageOfFold(spec.reducer, spec.initial)];
    case 'mapping':
    case 'flatMapping':
      return [usageThrough(usageOf(spec.by), usageOfCollector(spec.downstream))];
    case 'groupingBy':
    case 'partitioningBy':
    case 'filtering':
    case 'pivoting':
      return [usageOf(spec.by), usageOfCollector(spec.downstream)];
    case 'andThen':
      return [usageOfCollector(spec.downstream), usageOfHelper(spec.finish)];
    case 'partial':
      return [usageOfCollector(spec.downstream)];
    case 'combine':
      return spec.parts.map(({ value }) => usageOfCollector(value));
    case 'collector':
      return [usageOfCallback(spec.add, [1]), ...[spec.create, spec.merge, spec.finish].map(usageOfHelper)];
    default:
      // A collector with any other expression or callback needs an arm above, or its fields would be pruned.
      return [usageOf((spec satisfies { name: ValueCollectorName | 'quantile' }).of)];
  }
}

/** What a window's column reads and does. */
export function usageOfWindowFunction(fn: WindowFunctionSpec): Usage {
  switch (fn.name) {
    case 'over':
      return usageOfCollector(fn.collector);
    case 'lag':
    case 'lead':
    case 'fillForward':
    case 'fillBackward':
      return usageOf(fn.of);
    case 'rowNumber':
    case 'rank':
    case 'denseRank':
    case 'ntile':
      return NO_USAGE;
  }
}

/** What a fold reads and does. Without an initial value the first row becomes the state, so all of it may be read. */
export function usageOfFold(reducer: Callback, initial: Initial | undefined): Usage {
  if (initial === undefined) return combineUsages([WHOLE_ROW_USAGE, usageOfCallback(reducer, [0, 1])]);
  return combineUsages([usageOfCallback(reducer, [1]), usageOfHelper('make' in initial ? initial.make : undefined)]);
}

/** A callback that is never given a row. */
function usageOfHelper(callback: Callback | undefined): Usage {
  return callback === undefined ? NO_USAGE : usageThrough(NO_USAGE, usageOfCallback(callback, []));
}

/** What the backends may know of a collector. */
export interface CollectorFacts {
  /** Merging the states of consecutive parts gives the result of one pass, and its errors too. */
  readonly isMergeable: boolean;
  /** Rows can still be added after a result is taken. They cannot where a user's function holds the state. */
  readonly finishesRepeatedly: boolean;
}

const BUILT_IN: CollectorFacts = { isMergeable: true, finishesRepeatedly: true };
const USERS_OWN: CollectorFacts = { isMergeable: false, finishesRepeatedly: false };

const builtIn = (): CollectorFacts => BUILT_IN;
const ordering = ({ keys }: { keys: readonly SortKey[] }): CollectorFacts => ({
  ...BUILT_IN,
  isMergeable: isConsistent(keys),
});
const nesting = ({ downstream }: { downstream: CollectorSpec }): CollectorFacts => factsOfCollector(downstream);

const FACTS: { readonly [Name in CollectorName]: (spec: SpecOf<Name>) => CollectorFacts } = {
  count: builtIn,
  countValues: builtIn,
  countDistinct: builtIn,
  sum: builtIn,
  sumBigInt: builtIn,
  average: builtIn,
  summarize: builtIn,
  median: builtIn,
  quantile: builtIn,
  stdDev: builtIn,
  variance: builtIn,
  correlation: builtIn,
  mode: builtIn,
  min: builtIn,
  max: builtIn,
  minBy: ordering,
  maxBy: ordering,
  top: ordering,
  // Its selector would run, and could throw, on the first row of every part.
  first: ({ of }) => ({ ...BUILT_IN, isMergeable: usageOf(of).runs === undefined }),
  last: builtIn,
  toArray: builtIn,
  toSet: builtIn,
  joining: builtIn,
  describe: builtIn,
  page: ({ tally }) => ({ ...BUILT_IN, isMergeable: tally === undefined }),
  // A part would not know of a repeated key ahead of its own error.
  toMap: ({ merge }) => (merge ? USERS_OWN : { ...BUILT_IN, isMergeable: false }),
  // A reducer need not be associative.
  reducing: () => USERS_OWN,
  collector: ({ merge }) => ({ ...USERS_OWN, isMergeable: merge !== undefined }),
  groupingBy: nesting,
  partitioningBy: nesting,
  mapping: nesting,
  flatMapping: nesting,
  filtering: nesting,
  pivoting: nesting,
  andThen: nesting,
  partial: (spec) => ({ ...nesting(spec), finishesRepeatedly: false }),
  combine: ({ parts }) => {
    const facts = parts.map(({ value }) => factsOfCollector(value));
    return {
      isMergeable: facts.every((part) => part.isMergeable),
      finishesRepeatedly: facts.every((part) => part.finishesRepeatedly),
    };
  },
};

export function factsOfCollector(spec: CollectorSpec): CollectorFacts {
  return (FACTS[spec.name] as (spec: CollectorSpec) => CollectorFacts)(spec);
}

/** Whether the same rows in another order may give another result. A sum of fractions does. */
export function seesOrder(spec: CollectorSpec): boolean {
  return spec.name === 'combine' ? spec.parts.some(({ value }) => seesOrder(value)) : spec.name !== 'count';
}
