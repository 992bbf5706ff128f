export type { CsvOptions } from '../files/csv/options.js';
export { FileError } from '../files/file-error.js';
export type { ReadOptions } from '../files/options.js';
export type { FileProgress } from '../files/text/settings.js';
export type { WriteCsvOptions } from '../files/write/csv-format.js';
export { csv, type JsonLinesOptions, jsonLines, lines } from './readers.js';
export { writeCsv, writeJsonLines, writeLines } from './writers.js';
