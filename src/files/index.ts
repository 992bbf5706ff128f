export type { CsvOptions } from './csv/options.js';
export { FileError } from './file-error.js';
export type { FileInput } from './input/file-input.js';
export type { ReadOptions } from './options.js';
export type { JsonLinesOptions } from './reader-types.js';
export { csv, inferColumns, jsonLines, lines } from './readers.js';
export { csvStream, jsonLinesStream } from './streams.js';
export type { FileProgress } from './text/settings.js';
export type { WriteCsvOptions } from './write/csv-format.js';
