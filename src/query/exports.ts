// What `quern` and `quern/lite` both export: everything but the sources.
export type { Analysis } from '../../planner/explain/analysis.js';
export type { Blocked, PlanReport, PlanTree, Rewrite } from '../../planner/explain/report.js';
export { QuernError, type QuernErrorCode } from '../errors.js';
export type { Columns, ColumnType, RowOfColumns } from '../values/columns.js';
export { joining, toArray, toMap, toSet } from './collectors/containers.js';
export { collector, reducing } from './collectors/custom.js';
export {
  andThen,
  combine,
  filtering,
  flatMapping,
  groupingBy,
  mapping,
  partitioningBy,
} from './collectors/nesting.js';
export type { Summary } from './collectors/numbers.js';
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
} from './collectors/numbers.js';
export { first, last, max, maxBy, min, minBy } from './collectors/picks.js';
export { correlation, mode, top, variance } from './collectors/statistics.js';
export { decimal, json, oneOf, optional } from './column-types.js';
export { defineValue } from './define-value.js';
export { gatherer } from './gatherer.js';
export { bind, imported, impure, pure } from './marks.js';
export { asc, comparing, desc } from './order-keys.js';
export { parseCondition } from './parse-condition.js';
export { parseOrder } from './parse-order.js';
export { configure } from './settings.js';
export { datePart, startOf } from './time-selectors.js';
export type { Condition, Operator, ParsedCondition } from './types/conditions.js';
export type { ScanRequest, SourceCondition } from './types/custom-source.js';
export type { MapAsyncOptions, OrderOptions, QueryOptions, WindowOptions } from './types/options.js';
export type { Collector, Gatherer, Order, OrderKey, WindowFunction } from './types/parts.js';
export type { AsyncQuery, Query } from './types/query.js';
export type { Grouped } from './types/record-steps.js';
export type { NameOf, Path, Selector } from './types/selectors.js';
export type { Mode, Result, RowOf, Source } from './types/sources.js';
export { denseRank, fillBackward, fillForward, lag, lead, ntile, rank, rowNumber } from './window-functions.js';
