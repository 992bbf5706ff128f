export type { Analysis } from '../planner/explain/analysis.js';
export type { Blocked, PlanReport, PlanTree, Rewrite } from '../planner/explain/report.js';
export { QuernError, type QuernErrorCode } from './errors.js';
export { joining, toArray, toMap, toSet } from './query/collectors/containers.js';
export { collector, reducing } from './query/collectors/custom.js';
export {
  andThen,
  combine,
  filtering,
  flatMapping,
  groupingBy,
  mapping,
  partitioningBy,
} from './query/collectors/nesting.js';
export type { Summary } from './query/collectors/numbers.js';
export {
  average,
  count,
  countDistinct,
  median,
  quantile,
  stdDev,
  sum,
  sumBigInt,
  summarize,
} from './query/collectors/numbers.js';
export { first, last, max, maxBy, min, minBy } from './query/collectors/picks.js';
export { gatherer } from './query/gatherer.js';
export { bind, imported, impure, pure } from './query/marks.js';
export { asc, comparing, desc } from './query/order-keys.js';
export { parseCondition } from './query/parse-condition.js';
export { range, rangeClosed } from './query/range.js';
export { configure } from './query/settings.js';
export { empty, from, generate, iterate, of } from './query/sources.js';
export type { Condition, Operator, ParsedCondition } from './query/types/conditions.js';
export type { MapAsyncOptions, OrderOptions, QueryOptions, WindowOptions } from './query/types/options.js';
export type { Collector, Gatherer, Order, OrderKey, WindowFunction } from './query/types/parts.js';
export type { AsyncQuery, Query } from './query/types/query.js';
export type { Grouped } from './query/types/record-steps.js';
export type { NameOf, Path, Selector } from './query/types/selectors.js';
export type { Mode, Result, RowOf, Source } from './query/types/sources.js';
export { denseRank, lag, lead, rank, rowNumber } from './query/window-functions.js';
export type { Columns, RowOfColumns } from './values/columns.js';
