import { fromExternal } from '../query/internal.js';
import type { CsvOptions } from './csv/options.js';
import { csvSource } from './csv/source.js';
import { columnsOfInput } from './infer/infer-columns.js';
import type { FileInput } from './input/file-input.js';
import { inputOf } from './input/resolve.js';
import { WEB } from './input/web-platform.js';
import { jsonLinesSource, linesSource } from './line-sources.js';
import type { ColumnsInferrer, CsvReader, JsonLinesReader, LinesReader } from './reader-types.js';

/**
 * The lines of a text file, without their line ends. The file may be gzipped.
 * @example await lines(picker.files[0]).filter((line) => line.includes('ERROR')).count();
 */
export const lines: LinesReader<FileInput> = (input, options = {}) =>
  fromExternal(linesSource(inputOf('lines', input, WEB), options));

/**
 * The JSON value on each line of a file. A `schema` checks the rows and gives their type; without one, `T` is on trust.
 * @example await jsonLines(() => fetch('/orders.jsonl'), { schema: z.object({ total: z.number() }) }).sum('total');
 */
export const jsonLines: JsonLinesReader<FileInput> = (input, options = {}) =>
  fromExternal(jsonLinesSource(inputOf('jsonLines', input, WEB), options));

/**
 * The rows of a CSV file, with the declared `columns` converted to their types, or else with every cell as a string.
 * @example await csv(picker.files[0], { columns: { day: 'date', total: 'number', note: 'string?' } }).sum('total');
 */
export const csv = ((input: FileInput, options: CsvOptions<unknown> = {}) =>
  fromExternal(csvSource(inputOf('csv', input, WEB), options))) as CsvReader<FileInput>;

/**
 * The `columns` of a CSV file, to pass to `csv` or to paste. It reads every row, and gives a column a type only if all
 * its cells have it with nothing lost. It takes the options of `csv`, where `columns` overrules some of what it finds.
 * @example await inferColumns(picker.files[0]) // such as { zip: 'string', day: 'date', total: 'number?' }
 */
export const inferColumns = (async (input: FileInput, options: CsvOptions<unknown> = {}) =>
  columnsOfInput(inputOf('inferColumns', input, WEB), options)) as ColumnsInferrer<FileInput>;
