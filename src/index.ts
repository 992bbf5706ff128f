export * from './query/exports.js';
export { empty, from, generate, iterate, of, range, rangeClosed, source } from './query/sources.js';
