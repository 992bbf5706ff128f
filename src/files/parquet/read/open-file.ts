import type { FileMetaData } from 'hyparquet';
import { FileError } from '../../file-error.js';
import { joinBytes } from '../../input/bytes.js';
import type { ByteRanges, InputFile } from '../../input/input.js';
import { decoding, ensure } from './faults.js';
import { type FileField, fieldsOf, type Leaf } from './schema.js';

export type Hyparquet = typeof import('./hyparquet.js');

/** One leaf's values in one row group. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  /** With the nulls and the empty lists. */
  readonly valueCount: number;
  readonly codec: string | undefined;
}

export interface RowGroup {
  readonly rowCount: number;
  /** By the leaves' `index`. */
  readonly chunks: readonly Chunk[];
}

/** A file whose footer has been read and checked. */
export interface ParquetFile {
  readonly input: InputFile;
  readonly ranges: ByteRanges;
  readonly library: Hyparquet;
  readonly footer: Uint8Array;
  readonly fields: readonly FileField[];
  readonly groups: readonly RowGroup[];
}

const MARK = 'PAR1';
const ENCRYPTED_MARK = 'PARE';
/** The length of the footer, and the mark again. */
const TAIL_BYTES = 8;
const SNIFFED_BYTES = 256;

/** A mark of UTF-16, or no control characters. */
const TEXT = /^(\xff\xfe|\xfe\xff|[\t\r\n -\xff]+$)/;

const OTHER_FORMATS: readonly (readonly [start: RegExp, problem: string])[] = [
  [/^$/, 'it is empty, and even a Parquet file without rows has a footer. Copy or export it again.'],
  [/^ARROW1/, "it is an Arrow file, not Parquet. Read it with fromArrow() from 'quern/table'."],
  [/^PK\p{Cc}{2}/u, 'it is a zip archive or an Excel workbook, not Parquet. Unpack it, or save it as CSV.'],
  [/^\p{Cc}\x8b/u, 'it is gzipped, which a Parquet file is not. Unpack it, or read text with csv() or jsonLines().'],
  [/^\s*</, 'it is HTML or XML, not Parquet. Check the address and the right to read it.'],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer, not the Parquet file itself. Run git lfs pull.'],
  [/^(\xef\xbb\xbf)?\s*[[{]/, 'it is JSON, not Parquet. Read it with jsonLines().'],
  [TEXT, 'it is text, such as CSV, not Parquet. Read it with csv().'],
];

const latin1 = (bytes: Uint8Array): string => String.fromCharCode(...bytes);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export async function readFooter(input: InputFile, ranges: ByteRanges): Promise<ParquetFile> {
  const { size } = ranges;
  const refuse = (problem: string) => new FileError('FILE_ENCODING', { file: input.name }, problem);
  const head = latin1(await ranges.read(0, SNIFFED_BYTES));
  const tail = await ranges.read(Math.max(size - TAIL_BYTES, 0), size);
  const endMark = latin1(tail.subarray(-MARK.length));
  // A CSV header may start with either mark.
  const isText = endMark !== MARK && head.length > MARK.length && TEXT.test(head);
  if (!head.startsWith(MARK) || isText) {
    ensure(endMark !== MARK, 'its start is missing');
    if (endMark === ENCRYPTED_MARK && head.startsWith(ENCRYPTED_MARK)) {
      throw refuse('it is encrypted, which Quern does not read. Export it without encryption.');
    }
    throw refuse(OTHER_FORMATS.find(([sign]) => sign.test(head))?.[1] ?? 'it is not a Parquet file.');
  }
  if (endMark !== MARK || size < MARK.length + TAIL_BYTES) {
    throw refuse('the file is cut short, or is still being written: it lacks its footer. Copy or export it again.');
  }

  const footerStart = size - TAIL_BYTES - viewOf(tail).getUint32(0, true);
  ensure(footerStart >= MARK.length, 'its footer is longer than the file');
  const footer = await ranges.read(footerStart, size - TAIL_BYTES);
  const library = await import('./hyparquet.js');
  const { fields, groups, unusedBytes } = decoding('its footer', () => {
    const metadata = library.parquetMetadata(joinBytes([footer, tail]), { geoparquet: false });
    if (metadata.row_groups.some(({ columns }) => columns.some((chunk) => chunk.file_path))) {
      throw refuse('it only lists other files, as a _metadata file does. Read those, with a glob such as *.parquet.');
    }
    const fields = fieldsOf(library.parquetSchema(metadata));
    const leaves = fields.flatMap(({ type }) => type.leaves);
    const groups = groupsOf(metadata, leaves, footerStart);
    return { fields, groups, unusedBytes: footerStart - endOfContent(metadata, groups) };
  });

  // The last footer of files that were joined would find the first one's pages where it looks for its own.
  if (unusedBytes > TAIL_BYTES) {
    const seam = latin1(await ranges.read(unusedBytes - MARK.length, unusedBytes + MARK.length));
    if (seam === MARK + MARK) throw refuse('it is several Parquet files joined end to end. Give them as an array.');
  }
  return { input, ranges, library, footer, fields, groups };
}

/** Where the last thing that the footer points to ends. */
function endOfContent(metadata: FileMetaData, groups: readonly RowGroup[]): number {
  const chunkEnds = groups.flatMap(({ chunks }) => chunks.map(({ end }) => end));
  const indexEnds = metadata.row_groups
    .flatMap(({ columns }) => columns)
    .flatMap((chunk) => [
      Number(chunk.column_index_offset ?? 0) + (chunk.column_index_length ?? 0),
      Number(chunk.offset_index_offset ?? 0) + (chunk.offset_index_length ?? 0),
      Number(chunk.meta_data?.bloom_filter_offset ?? 0) + (chunk.meta_data?.bloom_filter_length ?? 0),
    ]);
  return [...chunkEnds, ...indexEnds].reduce((last, end) => Math.max(last, end), MARK.length);
}

function groupsOf(metadata: FileMetaData, leaves: readonly Leaf[], footerStart: number): RowGroup[] {
  const groups = metadata.row_groups.map(({ num_rows, columns }): RowGroup => {
    const rowCount = Number(num_rows);
    ensure(rowCount >= 0 && columns.length === leaves.length, 'a row group does not fit the schema');
    if (rowCount === 0) return { rowCount, chunks: [] };
    const chunks = leaves.map(({ element, index, maxRepetition }): Chunk => {
      const chunk = columns[index]?.meta_data;
      const isOwn = chunk !== undefined && chunk.type === element.type && chunk.path_in_schema.at(-1) === element.name;
      ensure(isOwn, 'a column does not fit the schema');
      const valueCount = Number(chunk.num_values);
      ensure(maxRepetition > 0 ? valueCount >= rowCount : valueCount === rowCount, 'its counts of rows differ');
      // Some writers give 0 for a page that is not there.
      const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number).filter((at) => at > 0);
      const start = Math.min(...offsets);
      const end = start + Number(chunk.total_compressed_size);
      ensure(start >= MARK.length && start < end && end <= footerStart, 'a part of it is missing');
      return { start, end, valueCount, codec: chunk.codec };
    });
    return { rowCount, chunks };
  });
  const total = groups.reduce((sum, { rowCount }) => sum + rowCount, 0);
  // Some writers leave the total at 0.
  ensure(metadata.num_rows === 0n || Number(metadata.num_rows) === total, 'its counts of rows differ');
  return groups;
}
