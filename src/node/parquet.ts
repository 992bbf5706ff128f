import zlib from 'node:zlib';
import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { inputOf } from '../files/input/resolve.js';
import { checkOptions } from '../files/options.js';
import { COLUMNS_RULE, type ParquetOptions, type ParquetReader } from '../files/parquet/options.js';
import { parquetSource } from '../files/parquet/read/source.js';
import { type Compression, writeRows } from '../files/parquet/write/write-rows.js';
import { fromExternal, partsOf } from '../query/internal.js';
import type { Query } from '../query/types/query.js';
import type { Mode } from '../query/types/sources.js';
import { type Columns, readColumns } from '../values/columns.js';
import { pathOf } from './paths.js';
import { NODE } from './platform.js';
import type { NodeInput } from './readers.js';
import { replaceFile } from './write/replace-file.js';

/**
 * The rows of Parquet files. Only the columns and row groups that the query needs are read. With `columns` the rows are
 * typed and checked, and without them the types come from the file.
 * @example await parquet('sales/*.parquet', { columns: { day: 'date', total: 'number' } }).sum('total');
 */
export const parquet = ((input: NodeInput, options: ParquetOptions = {}) =>
  fromExternal(parquetSource(inputOf('parquet', input, NODE), options))) as ParquetReader<NodeInput>;

const COMPRESSIONS = ['snappy', 'gzip', 'zstd', 'none'] as const;

const OTHER_ENDINGS = /\.(csv|tsv|txt|json|jsonl|ndjson|xls[xmb]?|ods|arrow|feather|gz|zip|7z|zst|bz2|xz|br|lz4)$/i;

/**
 * Writes the rows as Parquet, and resolves to their number. The file is replaced only if all goes well. With `columns`
 * it writes just those, checked; without, the types come from the rows.
 * @example await writeParquet(csv('sales/*.csv', { columns }), 'sales.parquet', { columns });
 */
export async function writeParquet<T extends object, M extends Mode>(
  query: Query<T, M>,
  path: string | URL,
  options: {
    /** The fields to write, in order, with their types. */
    readonly columns?: Columns | undefined;
    /** `'snappy'` unless set. `'zstd'` needs Node 22.15 or later. */
    readonly compression?: 'snappy' | 'gzip' | 'zstd' | 'none' | undefined;
  } = {},
): Promise<number> {
  const step = 'writeParquet';
  const file = pathOf(step, path);
  if (OTHER_ENDINGS.test(file)) {
    const problem = `${showValue(file)} is the name of another format. End it in .parquet; it is compressed inside.`;
    throw new QuernError('BAD_ARGUMENT', `${step}: ${problem}`);
  }
  checkOptions(step, options, {
    columns: COLUMNS_RULE,
    compression: [(value) => COMPRESSIONS.some((name) => name === value), "'snappy', 'gzip', 'zstd' or 'none'"],
  });
  const declared = options.columns === undefined ? undefined : readColumns(options.columns, step);
  const compression = compressionNamed(options.compression ?? 'snappy');
  partsOf(query, step); // Refuses what is not a query before a file is made.

  let count = 0;
  await replaceFile(file, async (append) => {
    count = await writeRows(query.toAsync(), declared, compression, append);
  });
  return count;
}

function compressionNamed(name: (typeof COMPRESSIONS)[number]): Compression {
  if (name === 'snappy') return { codec: 'SNAPPY' };
  if (name === 'none') return { codec: 'UNCOMPRESSED' };
  if (name === 'gzip') return { codec: 'GZIP', compress: zlib.gzipSync };
  const { zstdCompressSync } = zlib as { zstdCompressSync?: Compression['compress'] };
  if (zstdCompressSync !== undefined) return { codec: 'ZSTD', compress: zstdCompressSync };
  throw new QuernError('BAD_ARGUMENT', "writeParquet: writing zstd needs Node 22.15 or later. Use 'snappy' or 'gzip'.");
}
