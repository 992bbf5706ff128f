import { FileError } from '../file-error.js';
import type { TextBlock } from '../text/blocks.js';
import { countLineEnds, skipLineEnds } from '../text/line-ends.js';
import type { CsvSettings } from './options.js';

/** What an empty row lacks. */
const CONTENT = /[^\s,;|]/;

/** The skipped lines that border on the table. They are filled in as the file is read. */
export class Margins {
  /** The last line that `skipLines` dropped, with its line end. */
  above = '';
  /** All that `skipFooter` dropped. */
  readonly below: TextBlock[] = [];
}

/** Drops the lines that the options say to skip, and the empty rows at either end. */
export async function* withoutMargins(
  blocks: AsyncIterable<TextBlock>,
  { file, skipLines, skipFooter }: CsvSettings,
  margins: Margins,
): AsyncGenerator<TextBlock> {
  let hasContent = false;
  let hasStarted = false;
  async function* noted(): AsyncGenerator<TextBlock> {
    for await (const block of blocks) {
      hasContent ||= CONTENT.test(block.text);
      if (block.firstLine <= skipLines) {
        const start = skipLineEnds(block.text, 0, skipLines - block.firstLine);
        margins.above = block.text.slice(start, skipLineEnds(block.text, start, 1));
      }
      yield block;
    }
  }

  for await (const block of skipFooter > 0 ? withoutFooter(noted(), skipFooter, margins.below) : noted()) {
    const rest = hasStarted ? block : fromFirstContent(block, skipLines);
    if (rest === undefined) continue;
    hasStarted = true;
    yield rest;
  }
  if (hasContent && !hasStarted) {
    const options = [skipLines > 0 && 'skipLines', skipFooter > 0 && 'skipFooter'].filter(Boolean).join(' and ');
    const problem = `nothing is left of it but the skipped lines. Check ${options}.`;
    throw new FileError('FILE_HEADER', { file, line: skipLines + 1 }, problem);
  }
}

function fromFirstContent(block: TextBlock, skipLines: number): TextBlock | undefined {
  const skipped = skipLineEnds(block.text, 0, skipLines + 1 - block.firstLine);
  const content = block.text.slice(skipped).search(CONTENT);
  if (content === -1) return undefined;
  const dropped = countLineEnds(block.text.slice(0, skipped + content));
  return {
    ...block,
    text: block.text.slice(skipLineEnds(block.text, 0, dropped)),
    firstLine: block.firstLine + dropped,
  };
}

/** Leaves the last `count` lines in `held`. They are counted up from the last one that is not an empty row. */
async function* withoutFooter(
  blocks: AsyncIterable<TextBlock>,
  count: number,
  held: TextBlock[],
): AsyncGenerator<TextBlock> {
  for await (const block of blocks) {
    held.push(block);
    let end = block.text.length;
    while (end > 0 && !CONTENT.test(block.text.charAt(end - 1))) end--;
    if (end === 0) continue;

    const footerLine = block.firstLine + countLineEnds(block.text.slice(0, end)) - count + 1;
    while ((held[1]?.firstLine ?? Infinity) <= footerLine) yield held.shift() as TextBlock;
    const first = held[0] as TextBlock;
    if (first.firstLine >= footerLine) continue;
    const cut = skipLineEnds(first.text, 0, footerLine - first.firstLine);
    held[0] = { ...first, text: first.text.slice(cut), firstLine: footerLine };
    yield { ...first, text: first.text.slice(0, cut), unterminated: false };
  }
}
