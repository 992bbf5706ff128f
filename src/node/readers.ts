import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { CsvOptions } from '../files/csv/options.js';
import { csvSource } from '../files/csv/source.js';
import { jsonLinesSource, linesSource } from '../files/line-sources.js';
import type { ReadOptions } from '../files/options.js';
import { fromExternal } from '../query/internal.js';
import type { AsyncQuery } from '../query/types/query.js';
import type { Columns, RowOfColumns } from '../values/columns.js';

/**
 * The options of `jsonLines`.
 * @example const options: JsonLinesOptions<{ id: number }> = { schema: z.object({ id: z.number() }) };
 */
export interface JsonLinesOptions<T = unknown> extends ReadOptions {
  /** Any Standard Schema, such as zod's or valibot's. Its output is the row, and a value that it refuses is a bad row. */
  readonly schema?: StandardSchemaV1<unknown, T> | undefined;
}

/**
 * The lines of a text file, without their line ends. The file may be gzipped, and is read afresh on each run.
 * @example await lines('app.log').filter((line) => line.includes('ERROR')).count();
 */
export function lines(path: string | URL, options: ReadOptions = {}): AsyncQuery<string> {
  return fromExternal(linesSource(path, options));
}

/**
 * The JSON value on each line of a file. A `schema` checks the rows and gives their type; without one, `T` is on trust.
 * @example await jsonLines('orders.jsonl', { schema: z.object({ total: z.number() }) }).sum('total');
 */
export function jsonLines<T = unknown>(path: string | URL, options: JsonLinesOptions<T> = {}): AsyncQuery<T> {
  return fromExternal(jsonLinesSource(path, options));
}

/**
 * The rows of a CSV file that has a header, with the declared `columns` converted to their types.
 * @example await csv('sales.csv', { columns: { day: 'date', total: 'number', note: 'string?' } }).sum('total');
 */
export function csv<const C extends Columns>(
  path: string | URL,
  options: CsvOptions & { readonly columns: C },
): AsyncQuery<RowOfColumns<C>>;
/**
 * The rows of a CSV file that has a header, with every cell as a string.
 * @example await csv('airports.csv').where('state', '=', 'TX').count();
 */
export function csv(
  path: string | URL,
  options?: CsvOptions & { readonly columns?: undefined },
): AsyncQuery<Record<string, string>>;
/**
 * The rows of a CSV file, where it is not known until the program runs whether columns are declared.
 * @example const read = (options: CsvOptions) => csv('upload.csv', options).toArray();
 */
export function csv(path: string | URL, options?: CsvOptions): AsyncQuery<Record<string, unknown>>;
export function csv(path: string | URL, options: CsvOptions = {}): AsyncQuery<unknown> {
  return fromExternal(csvSource(path, options));
}
