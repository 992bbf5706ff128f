import type { Input } from './input.js';

/** Queries that no rule improves, so that only the loop counts. */
export const PLAIN_CASES = {
  filterMapFilter: 'filter, map, filter',
  filterSum: 'filter, sum',
  numericRange: 'numeric range',
  flatMapDistinct: 'flatMap, distinct',
  groupOneKey: 'group by one key',
  groupTwoKeys: 'group by two keys',
  nestedCollectors: 'nested collectors',
  joinAggregate: 'join, aggregate',
  threeJoins: 'three joins',
  fullSort: 'full sort',
  runningTotal: 'window',
  earlyExit: 'early exit',
} as const;

/** Queries that the planner rewrites. Everyone else runs them as written. */
export const REWRITTEN_CASES = {
  costlyMapFilter: 'costly map, filter',
  sortLimit: 'sort, limit',
  sortFilter: 'sort, filter',
  joinFilter: 'join, filter',
} as const;

/** A rewritten query again, without the `pure` that frees it. Quern runs it as written, so it counts in neither mean. */
const UNVOUCHED_CASES = { costlyMapUnvouched: 'costly map, filter, no pure()' } as const;

export const CASES = { ...PLAIN_CASES, ...REWRITTEN_CASES, ...UNVOUCHED_CASES };

export type CaseName = keyof typeof CASES;

/** One library's way of writing the queries. It leaves out those that its users would not write with it. */
export type Contestant = Partial<Record<CaseName, (input: Input) => unknown>>;
