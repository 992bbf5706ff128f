import { isConsistent } from '../expr/comparators.js';
import type { SortKey } from '../expr/expr.js';
import { usageOf } from '../expr/usage.js';
import type { CollectorSpec } from './collector-spec.js';

/** What the backends may know of a collector. */
export interface CollectorFacts {
  /** Merging the states of consecutive parts gives the result of one pass, and its errors too. */
  readonly isMergeable: boolean;
  /** Rows can still be added after a result is taken. They cannot where a user's function holds the state. */
  readonly finishesRepeatedly: boolean;
}

type Name = CollectorSpec['name'];

const BUILT_IN: CollectorFacts = { isMergeable: true, finishesRepeatedly: true };
const USERS_OWN: CollectorFacts = { isMergeable: false, finishesRepeatedly: false };

const builtIn = (): CollectorFacts => BUILT_IN;
const ordering = ({ keys }: { keys: readonly SortKey[] }): CollectorFacts => ({
  ...BUILT_IN,
  isMergeable: isConsistent(keys),
});
const nesting = ({ downstream }: { downstream: CollectorSpec }): CollectorFacts => factsOfCollector(downstream);

const FACTS: { readonly [Of in Name]: (spec: CollectorSpec & { name: Of }) => CollectorFacts } = {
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

/**
 * Whether the same rows in another order may give another result. A sum of fractions does. This is all that every plan
 * asks, so it stands apart from the table, which most bundles can then leave out.
 */
export function seesOrder(spec: CollectorSpec): boolean {
  return spec.name === 'combine' ? spec.parts.some(({ value }) => seesOrder(value)) : spec.name !== 'count';
}
