import type { FileError } from '../file-error.js';
import { lookAhead } from '../look-ahead.js';
import type { TextBlock } from '../text/blocks.js';
import { countLineEnds, skipLineEnds } from '../text/line-ends.js';
import { checkingFooter } from './footer.js';
import { findHeader } from './header.js';
import { checkLineAbove } from './header-doubts.js';
import type { Header } from './header-types.js';
import { Margins, withoutMargins } from './margins.js';
import type { CsvSettings } from './options.js';
import { type Records, readRecords } from './records.js';
import { withoutTotals } from './totals.js';

/** The header must be within this many lines, and start within this many characters, of the first text in the file. */
const HEAD_LINES = 100;
const HEAD_CHARACTERS = 1_000_000;

/** A file's header, and the rows of data below it as cells of text. */
export interface CsvTable {
  readonly header: Header;
  readonly records: AsyncGenerator<Records | FileError>;
}

/** Finds the table in a file, unless that is empty. The caller must see that `file` is closed. */
export async function openTable(file: AsyncIterable<TextBlock>, settings: CsvSettings): Promise<CsvTable | undefined> {
  const margins = new Margins();
  const { head, firstLine, blocks, failure } = await readHead(withoutMargins(file, settings, margins));
  if (head === '' && failure !== undefined) throw failure.error;
  const header = findHeader(head, firstLine, settings);
  if (header === undefined) {
    if (failure !== undefined) throw failure.error;
    return undefined;
  }
  if (header.line === settings.skipLines + 1) checkLineAbove(margins.above, header, settings);

  let records = readRecords(blocks, settings, header);
  if (settings.skipFooter > 0) records = checkingFooter(records, margins.below, header, settings);
  if (settings.totalsRow !== 'keep') records = withoutTotals(records, header, settings);
  return { header, records };
}

async function readHead(source: AsyncGenerator<TextBlock>) {
  let text = '';
  let firstLine: number | undefined;
  let lines = 0;
  const { items, failure } = await lookAhead(source, (block) => {
    firstLine ??= block.firstLine;
    text += block.text;
    lines += countLineEnds(block.text);
    return lines >= HEAD_LINES || text.length > HEAD_CHARACTERS;
  });
  // The cut does not depend on the size of the chunks, so neither does the header that is found.
  const end = Math.min(skipLineEnds(text, 0, HEAD_LINES), skipLineEnds(text, HEAD_CHARACTERS, 1));
  return { head: text.slice(0, end), firstLine: firstLine ?? 1, blocks: items, failure };
}
