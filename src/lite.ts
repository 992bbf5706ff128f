// Quern without the parser. It plans names, paths, conditions and the callbacks that the plugin has marked.
export * from './query/exports.js';
export { dateRange, empty, from, generate, iterate, of, range, rangeClosed, source } from './query/lite-sources.js';
