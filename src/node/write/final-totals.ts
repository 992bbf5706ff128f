// Readers look for totals only in a file's last rows, so rows added below them would turn them into data.
import { KEPT_ROWS } from '../../files/csv/column-sums.js';
import type { Header } from '../../files/csv/header-types.js';
import type { CsvSettings } from '../../files/csv/options.js';
import { type Records, readRecords } from '../../files/csv/records.js';
import { TAIL_ROWS, withoutTotals } from '../../files/csv/totals.js';
import { mentionsTotals } from '../../files/csv/totals-labels.js';
import { FileError } from '../../files/file-error.js';
import { readBlocks, readBlocksInRange } from '../../files/text/blocks.js';
import { diskFile, readBytes } from '../disk-file.js';

type Item = Records | FileError;

/** How much of a file's end is read at first. It is doubled until it holds enough rows. */
const TAIL_BYTES = 4096;

/** A file of UTF-8 whose header has been found. */
interface CsvOnDisk {
  readonly size: number;
  readonly isCompressed: boolean;
  readonly header: Header;
  readonly settings: CsvSettings;
}

/**
 * The error that `csv` would give for totals at the end of the file, if any. An ordinary file is cleared by its last
 * rows alone, or by those and its first ones, so the time does not grow with its size.
 */
export async function findFinalTotals(csv: CsvOnDisk): Promise<FileError | undefined> {
  const { size, isCompressed, header } = csv;
  // A long line is no reason to refuse an append, and `writeCsv` has no option to allow one.
  const settings = { ...csv.settings, maxLineLength: Infinity };
  const allRecords = () =>
    readRecords(readBlocks(diskFile(settings.file, size), settings, undefined), settings, header);

  if (!isCompressed) {
    const last = await lastRecords(size, header, settings);
    if (!last.flatMap(rowsOf).some((cells) => cells.some(mentionsTotals))) return undefined;
    if ((await totalsIn(withoutMiddle(allRecords(), last), header, settings)) === undefined) return undefined;
  }
  // Only a read from the start knows the row's line, and that it is not text within a quoted cell.
  return totalsIn(allRecords(), header, settings);
}

const rowsOf = (item: Item): Records['rows'] => (item instanceof FileError ? [] : item.rows);

async function totalsIn(
  records: AsyncIterable<Item>,
  header: Header,
  settings: CsvSettings,
): Promise<FileError | undefined> {
  for await (const item of withoutTotals(records, header, settings)) {
    // Any other error is that of a misquoted row.
    if (item instanceof FileError && item.code === 'FILE_AMBIGUOUS') return item;
  }
  return undefined;
}

/**
 * The file's last rows, and some above them. The read may start within a quoted cell. The rest of that cell is then
 * taken for rows, but the parser recovers at its end.
 */
async function lastRecords(size: number, header: Header, settings: CsvSettings): Promise<Item[]> {
  const bytesFrom = (start: number) => readBytes(settings.file, { chunkBytes: settings.chunkBytes, start });
  for (let length = TAIL_BYTES; ; length *= 2) {
    const start = Math.max(size - length, 0);
    const blocks = readBlocksInRange(bytesFrom, settings, { start, end: size });
    const items: Item[] = [];
    for await (const item of readRecords(blocks, settings, { ...header, firstRowLine: 1 })) items.push(item);
    if (start === 0 || items.flatMap(rowsOf).length > TAIL_ROWS) return items;
  }
}

/** Only the first rows are added up, so those between them and the last ones have no say in what is totals. */
async function* withoutMiddle(records: AsyncIterable<Item>, last: readonly Item[]): AsyncGenerator<Item> {
  let rowCount = 0;
  for await (const item of records) {
    if (rowCount > KEPT_ROWS + TAIL_ROWS) return yield* last;
    rowCount += rowsOf(item).length;
    yield item;
  }
}
