export * from './query/exports.js';
export { dateRange, empty, from, generate, iterate, of, range, rangeClosed, source } from './query/sources.js';
