import type { ExternalSource } from '../../feeds/external-source.js';
import type { Found } from '../bad-rows.js';
import { readEachFile } from '../each-file.js';
import { FileError } from '../file-error.js';
import type { Input } from '../input/input.js';
import { lookAhead } from '../look-ahead.js';
import { readBlocks, type TextBlock } from '../text/blocks.js';
import { countLineEnds, skipLineEnds } from '../text/line-ends.js';
import { findHeader } from './header.js';
import { type CsvOptions, type CsvSettings, csvSettings } from './options.js';
import { readRecords } from './records.js';
import { RowMaker, type RowRequest } from './rows.js';
import { Sample } from './styles.js';
import { withoutTotals } from './totals.js';

/** The header must be within this many lines, and start within this many characters, of the first text in the file. */
const HEAD_LINES = 100;
const HEAD_CHARACTERS = 1_000_000;

/** The source behind `csv`. */
export function csvSource(input: Input, options: CsvOptions<unknown>, chunkBytes?: number): ExternalSource {
  const settings = csvSettings(options, chunkBytes);
  const { onError, onProgress } = options;
  return {
    label: `csv ${input.label}`,
    callbacks: { onError, onProgress },
    batches({ columns, signal }) {
      const request = { fields: columns, skipsBadRows: onError !== undefined };
      return readEachFile(input, signal, { onError, onProgress }, (file) =>
        readCsv(readBlocks(file, settings, signal), { ...settings, file: file.name }, request),
      );
    },
  };
}

async function* readCsv(
  file: AsyncGenerator<TextBlock>,
  settings: CsvSettings,
  request: RowRequest,
): AsyncGenerator<Found<unknown>> {
  try {
    const { head, firstLine, blocks, failure } = await readHead(withoutPreamble(file, settings.skipLines));
    if (head === '' && failure !== undefined) throw failure.error;
    const header = findHeader(head, firstLine, settings);
    if (header === undefined) {
      if (failure !== undefined) throw failure.error;
      return;
    }

    const sample = new Sample(header, settings);
    const records = withoutTotals(readRecords(blocks, settings, header.dialect, header.firstRowLine), settings);
    const { items } = await lookAhead(records, (item) => sample.add(item));
    const maker = new RowMaker(settings, header, sample.rows, request);
    for await (const item of items) {
      if (item instanceof FileError) yield item;
      else yield* maker.convert(item);
    }
  } finally {
    await file.return(undefined);
  }
}

/** Drops the lines that are to be skipped, and the empty rows after them. */
async function* withoutPreamble(blocks: AsyncIterable<TextBlock>, skipLines: number): AsyncGenerator<TextBlock> {
  let hasStarted = false;
  for await (const block of blocks) {
    if (hasStarted) {
      yield block;
      continue;
    }
    const skipped = skipLineEnds(block.text, 0, skipLines + 1 - block.firstLine);
    const content = block.text.slice(skipped).search(/[^\s,;|]/);
    if (content === -1) continue;
    hasStarted = true;
    const dropped = countLineEnds(block.text.slice(0, skipped + content));
    yield {
      ...block,
      text: block.text.slice(skipLineEnds(block.text, 0, dropped)),
      firstLine: block.firstLine + dropped,
    };
  }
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
  // It is cut to a length that the chunks have no say in.
  const end = Math.min(skipLineEnds(text, 0, HEAD_LINES), skipLineEnds(text, HEAD_CHARACTERS, 1));
  return { head: text.slice(0, end), firstLine: firstLine ?? 1, blocks: items, failure };
}
