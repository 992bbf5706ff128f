import type { CsvOptions } from '../files/csv/options.js';
import { csvSource } from '../files/csv/source.js';
import { columnsOfInput } from '../files/infer/infer-columns.js';
import type { FileContent, InputOf } from '../files/input/file-input.js';
import { inputOf } from '../files/input/resolve.js';
import { jsonLinesSource, linesSource } from '../files/line-sources.js';
import type { ColumnsInferrer, CsvReader, JsonLinesReader, LinesReader } from '../files/reader-types.js';
import { fromExternal } from '../query/internal.js';
import { NODE } from './platform.js';

/** What `quern/files` takes, and also paths, file URLs and globs. */
export type NodeInput = InputOf<FileContent | string | URL>;

/**
 * The lines of a text file, without their line ends. The file may be gzipped, and is read afresh on each run.
 * @example await lines('app.log').filter((line) => line.includes('ERROR')).count();
 */
export const lines: LinesReader<NodeInput> = (input, options = {}) =>
  fromExternal(linesSource(inputOf('lines', input, NODE), options));

/**
 * The JSON value on each line of a file. A `schema` checks the rows and gives their type; without one, `T` is on trust.
 * @example await jsonLines('orders.jsonl', { schema: z.object({ total: z.number() }) }).sum('total');
 */
export const jsonLines: JsonLinesReader<NodeInput> = (input, options = {}) =>
  fromExternal(jsonLinesSource(inputOf('jsonLines', input, NODE), options));

/**
 * The rows of a CSV file, with the declared `columns` converted to their types, or else with every cell as a string.
 * @example await csv('sales/*.csv', { columns: { day: 'date', total: 'number', note: 'string?' } }).sum('total');
 */
export const csv = ((input: NodeInput, options: CsvOptions<unknown> = {}) =>
  fromExternal(csvSource(inputOf('csv', input, NODE), options))) as CsvReader<NodeInput>;

/**
 * The `columns` of a CSV file, to pass to `csv` or to paste. It reads every row, and gives a column a type only if all
 * its cells have it with nothing lost. It takes the options of `csv`, where `columns` overrules some of what it finds.
 * @example await inferColumns('sales.csv') // such as { zip: 'string', day: 'date', total: 'number?' }
 */
export const inferColumns = (async (input: NodeInput, options: CsvOptions<unknown> = {}) =>
  columnsOfInput(inputOf('inferColumns', input, NODE), options)) as ColumnsInferrer<NodeInput>;
