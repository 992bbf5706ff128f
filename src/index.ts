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
export { bind, imported, impure } from './query/marks.js';
export { asc, comparing, desc } from './query/order-keys.js';
export { range, rangeClosed } from './query/range.js';
export { configure } from './query/settings.js';
export { empty, from, generate, iterate, of } from './query/sources.js';
export type { AsyncQuery, Query } from './query/types/query.js';
export { denseRank, lag, lead, rank, rowNumber } from './query/window-functions.js';
export type { Columns, RowOfColumns } from './values/columns.js';
