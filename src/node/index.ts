export type { CsvOptions } from './csv/options.js';
export { FileError } from './file-error.js';
export type { ReadOptions } from './options.js';
export { csv, type JsonLinesOptions, jsonLines, lines } from './readers.js';
export type { FileProgress } from './text/settings.js';
export type { WriteCsvOptions } from './write/csv-format.js';
export { writeCsv, writeJsonLines, writeLines } from './writers.js';
