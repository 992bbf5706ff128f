import { fromExternal } from '../../query/internal.js';
import type { FileInput } from '../input/file-input.js';
import { inputOf } from '../input/resolve.js';
import { WEB } from '../input/web-platform.js';
import type { ParquetOptions, ParquetReader } from './options.js';
import { parquetSource } from './read/source.js';

/**
 * The rows of a Parquet file. Only the columns and row groups that the query needs are read. With `columns` the rows
 * are typed and checked, and without them the types come from the file.
 * @example await parquet(picker.files[0], { columns: { day: 'date', total: 'number' } }).sum('total');
 */
export const parquet = ((input: FileInput, options: ParquetOptions = {}) =>
  fromExternal(parquetSource(inputOf('parquet', input, WEB), options))) as ParquetReader<FileInput>;
