export * from './query/exports.js';
export { empty, from, generate, iterate, of, range, rangeClosed } from './query/sources.js';
