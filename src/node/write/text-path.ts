import { showValue } from '../../../planner/show-value.js';
import { QuernError } from '../../errors.js';
import { pathOf } from '../paths.js';

const OTHER_FORMATS: readonly (readonly [ending: RegExp, problem: string])[] = [
  [/\.parquet(\.gz)?$/i, 'a Parquet file. Use writeParquet.'],
  [/\.(xls[xmb]?|ods)(\.gz)?$/i, 'a workbook. Use writeCsv with a name that ends in .csv, and bom: true for Excel.'],
  [/\.(arrow|feather)(\.gz)?$/i, "an Arrow file. Use toArrow from 'quern/table'."],
  [/\.(zip|7z|zst|bz2|xz|br|lz4)$/i, 'a kind of archive that Quern does not write. For gzip, end the name in .gz.'],
];

/** The path for a writer of text. Under the name of another format, it would be a file that no program opens. */
export function textPathOf(step: string, path: unknown): string {
  const file = pathOf(step, path);
  const other = OTHER_FORMATS.find(([ending]) => ending.test(file));
  if (other === undefined) return file;
  throw new QuernError('BAD_ARGUMENT', `${step}: it writes text, but ${showValue(file)} is the name of ${other[1]}`);
}
