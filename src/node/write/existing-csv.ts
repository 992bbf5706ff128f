import { stat } from 'node:fs/promises';
import { showValue } from '../../../planner/show-value.js';
import { showNames } from '../../files/csv/names.js';
import type { DecimalMark } from '../../files/csv/numbers.js';
import { csvSettings } from '../../files/csv/options.js';
import { markShownByCell, Sample } from '../../files/csv/styles.js';
import { type CsvTable, openTable } from '../../files/csv/table.js';
import { FileError } from '../../files/file-error.js';
import { lookAhead } from '../../files/look-ahead.js';
import { readBlocks, type TextBlock } from '../../files/text/blocks.js';
import { encodingOf, SIGNATURE_BYTES } from '../../files/text/encoding.js';
import { isGzip } from '../../files/text/gunzip.js';
import { CR, LF } from '../../files/text/line-ends.js';
import type { ExistingCsv, WriteCsvOptions } from '../../files/write/csv-format.js';
import { diskFile } from '../disk-file.js';
import { findFinalTotals } from './final-totals.js';
import { isNamedGzip } from './gzip-output.js';

/**
 * The layout that appended rows must follow. It throws if rows cannot be added safely, and gives `undefined` for a file
 * that is absent, empty or a pipe, which is written as a new one.
 */
export async function existingCsv(file: string, options: WriteCsvOptions): Promise<ExistingCsv | undefined> {
  const stats = await stat(file).catch(() => undefined);
  if (!stats?.isFile() || stats.size === 0) return undefined;
  const { delimiter, escapeFormulas = true, columns } = options;
  const settings = { ...csvSettings('writeCsv', { delimiter, unescapeFormulas: escapeFormulas }), file };
  const input = diskFile(file, stats.size);
  const refuse = (code: 'FILE_ENCODING' | 'FILE_HEADER', problem: string) =>
    new FileError(code, { file }, `the rows cannot be added, since ${problem}`);

  const ranges = await input.openRanges(undefined);
  const [head, [lastByte]] = await Promise.all([
    ranges.read(0, SIGNATURE_BYTES),
    ranges.read(stats.size - 1, stats.size),
  ]).finally(ranges.close);
  const isCompressed = isGzip(head);
  if (isCompressed !== isNamedGzip(file)) {
    throw refuse('FILE_ENCODING', 'its name must end in .gz if it is gzipped, and only then. Rename it.');
  }
  const notUtf8 = refuse('FILE_ENCODING', 'it is not UTF-8, and the new rows would be. Write a new file.');
  if (encodingOf(head, settings) !== 'utf-8') throw notUtf8;

  // These are noted from the blocks that pass on their way to the CSV reader.
  let isDamaged = false;
  let lineEnd: string | undefined;
  let unterminated = lastByte !== LF && lastByte !== CR;
  const blocks = readBlocks(input, settings, undefined);
  function note(block: TextBlock): TextBlock {
    isDamaged ||= block.damaged;
    lineEnd ??= /\r\n?|\n/.exec(block.text)?.[0];
    if (isCompressed) unterminated = block.unterminated;
    return block;
  }
  async function* watched(): AsyncGenerator<TextBlock> {
    for await (const block of blocks) yield note(block);
  }
  try {
    const table = await openTable(watched(), settings);
    if (table === undefined) return undefined;
    const { dialect } = table.header;
    const marks = await decimalMarksOf(table);
    const hasDecimalCommas = marks.has(',');
    // Between commas, "1,5" is more often a list than a number.
    const decimal = hasDecimalCommas && !marks.has('.') && dialect.delimiter !== ',' ? ',' : '.';
    // Only reading all of a compressed file shows how it ends.
    if (isCompressed) for await (const block of blocks) note(block);
    if (isDamaged) throw notUtf8;
    const names = table.header.columns.map(({ name }) => name);
    const unknown = columns?.filter((name) => !names.includes(name)) ?? [];
    if (columns !== undefined && (unknown.length > 0 || columns.length !== names.length)) {
      throw refuse('FILE_HEADER', `its header has ${showNames(names)}, and columns has ${showNames(columns)}.`);
    }
    const totals = await findFinalTotals({ size: stats.size, isCompressed, header: table.header, settings });
    if (totals !== undefined) throw totalsError(totals, dialect.delimiter);
    return { names, delimiter: dialect.delimiter, decimal, hasDecimalCommas, lineEnd: lineEnd ?? '\n', unterminated };
  } finally {
    await blocks.return(undefined);
  }
}

function totalsError({ file, line, raw, header }: FileError, delimiter: string): FileError {
  // With the defaults, a cell such as -1.204,50 would gain an apostrophe, and 1.234 might change its meaning.
  const options = `{ delimiter: ${showValue(delimiter)}, escapeFormulas: false }`;
  return new FileError(
    'FILE_AMBIGUOUS',
    { file, line, value: raw, raw, header },
    `the rows cannot be added, since ${showValue(raw)} looks like totals, and with rows below it would be read as ` +
      'data. Remove that row first, or write a new file. If it is data, read the file with ' +
      `totalsRow: 'keep' and write it again with writeCsv and ${options}, which marks such a row by quotes.`,
  );
}

/** The decimal marks that the first rows show. */
async function decimalMarksOf({ header, records }: CsvTable): Promise<ReadonlySet<DecimalMark | undefined>> {
  const sample = new Sample(true);
  const { failure } = await lookAhead(records, (item) => sample.add(item));
  // Between commas the marks are only a precaution, and no reason to refuse an append.
  if (failure !== undefined && header.dialect.delimiter !== ',') throw failure.error;
  return new Set(sample.rows.flat().map(markShownByCell));
}
