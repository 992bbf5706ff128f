import { showValue } from '../../../planner/show-value.js';
import { FileError, type FilePlace } from '../file-error.js';
import { type TextBlock, tooLongError } from '../text/blocks.js';
import { countLineEnds, skipLineEnds } from '../text/line-ends.js';
import type { FileSettings } from '../text/settings.js';
import { type CellSplitter, cellSplitter } from './cells.js';
import type { Header } from './header-types.js';
import { type CsvSyntax, findWholeRows, IF_PLAIN_QUOTES, type QuoteStop } from './quotes.js';

/** Some rows of a file, as cells of text. Empty rows are left out. */
export interface Records {
  readonly rows: readonly string[][];
  /** The line on which each row starts. */
  readonly lines: readonly number[];
  readonly damaged: boolean;
  readonly hasBreaksInCells: boolean;
  /** Where a row is, and its text as the file has it, quotes and all. It is meant for the odd row, not for each. */
  placeOf(position: number): FilePlace & { readonly line: number; readonly raw: string };
}

export function sliceRecords(records: Records, start: number, end: number): Records {
  if (start === 0 && end === records.rows.length) return records;
  return {
    ...records,
    rows: records.rows.slice(start, end),
    lines: records.lines.slice(start, end),
    placeOf: (position) => records.placeOf(start + position),
  };
}

const LAST_LINE_END = /(?:\r\n?|\n)$/;

/** Turns blocks of lines into records. It holds a row whose quoted cell runs on into the next block. */
export class RecordParser {
  private readonly split: CellSplitter;
  private text = '';
  private damaged = false;

  constructor(
    private readonly settings: FileSettings,
    private readonly dialect: CsvSyntax,
    private line: number,
    private readonly headerText: string | undefined,
  ) {
    this.split = cellSplitter(dialect);
  }

  /** Takes the next block. */
  *push({ text, damaged }: Pick<TextBlock, 'text' | 'damaged'>): Generator<Records | FileError> {
    const isWithinQuotes = this.text !== '';
    this.damaged = damaged || (isWithinQuotes && this.damaged);
    this.text += text;
    // Scanning the held text again for each block would take quadratic time.
    if (isWithinQuotes && !text.includes('"') && this.text.length <= this.settings.maxLineLength) return;
    yield* this.drain(false);
  }

  /** Gives what is left when the file has ended. */
  end(): Generator<Records | FileError> {
    return this.drain(true);
  }

  private *drain(atEnd: boolean): Generator<Records | FileError> {
    while (this.text !== '') {
      const { end, quoted, stop } = findWholeRows(this.text, this.dialect, this.settings.maxLineLength);
      if (end > 0) yield this.take(end, quoted);
      if (stop === undefined || (stop.reason === 'unclosed' && !atEnd)) return;
      yield this.dropMisquoted(stop.reason, stop.open - end);
    }
  }

  private take(end: number, quoted: readonly number[]): Records {
    const text = this.text.slice(0, end);
    this.text = this.text.slice(end);
    const all = this.split(text, quoted);
    const hasBreaksInCells = hasQuotedLineEnd(text, quoted);

    const firstLine = this.line;
    let texts: string[] | undefined;
    const textAt = (line: number, cells: readonly string[]): string => {
      texts ??= text.match(/[^\r\n]*(?:\r\n?|\n)/g) ?? [];
      const start = line - firstLine;
      return texts
        .slice(start, start + (hasBreaksInCells ? linesSpanned(cells) : 1))
        .join('')
        .replace(LAST_LINE_END, '');
    };

    const rows: string[][] = [];
    const lines: number[] = [];
    let line = firstLine;
    for (const cells of all) {
      // An empty row is dropped unless it has quotes, as in "", which is how `writeCsv` writes one.
      if (
        cells[0] !== '' ||
        cells.some((cell) => cell !== '') ||
        (quoted.length > 0 && textAt(line, cells).includes('"'))
      ) {
        rows.push(cells);
        lines.push(line);
      }
      line += hasBreaksInCells ? linesSpanned(cells) : 1;
    }
    this.line = line;
    const placeOf: Records['placeOf'] = (position) => {
      const line = lines[position] as number;
      return { file: this.settings.file, line, raw: textAt(line, rows[position] as string[]), header: this.headerText };
    };
    return { rows, lines, damaged: this.damaged, hasBreaksInCells, placeOf };
  }

  /** Drops the row up to the end of the line on which its bad cell opens, so that no later row is lost with it. */
  private dropMisquoted(reason: QuoteStop['reason'], open: number): FileError {
    const before = this.text.slice(0, open);
    const line = this.line + countLineEnds(before);
    const end = skipLineEnds(this.text, open, 1);
    const value = this.text.slice(open, end).trimEnd();
    if (reason === 'too long')
      throw tooLongError(this.settings, line, value, 'a quote is left open (see quote: false), or else the row');

    const raw = this.text.slice(0, end).replace(LAST_LINE_END, '');
    this.text = this.text.slice(end);
    this.line = line + 1;
    const cellsBefore = this.split(`${before}x\n`, findWholeRows(before, this.dialect, Infinity).quoted)[0];
    const fault = reason === 'unclosed' ? 'is never closed' : 'is not closed at the end of a cell';
    return new FileError(
      'FILE_ROW',
      { file: this.settings.file, line, column: cellsBefore?.length, value, raw, header: this.headerText },
      `the quote that opens ${showValue(value)} ${fault}. Within quotes, a quote is written twice: "5"" disk". ` +
        IF_PLAIN_QUOTES,
    );
  }
}

function hasQuotedLineEnd(text: string, quoted: readonly number[]): boolean {
  return ['\n', '\r'].some((lineEnd) => {
    let next = -1;
    for (let index = 0; index < quoted.length; index += 2) {
      const open = quoted[index] as number;
      if (next < open) next = text.indexOf(lineEnd, open);
      if (next === -1) return false;
      if (next < (quoted[index + 1] as number)) return true;
    }
    return false;
  });
}

/** How many lines a row takes up. */
export function linesSpanned(cells: readonly string[]): number {
  return cells.reduce((count, cell) => count + countLineEnds(cell), 1);
}

/** Reads the records below a header. A misquoted row is given as an error, in its place. */
export async function* readRecords(
  blocks: AsyncIterable<TextBlock> | Iterable<TextBlock>,
  settings: FileSettings,
  { dialect, firstRowLine: firstLine, raw }: Header,
): AsyncGenerator<Records | FileError> {
  const parser = new RecordParser(settings, dialect, firstLine, raw);
  for await (const block of blocks) {
    const start = skipLineEnds(block.text, 0, firstLine - block.firstLine);
    for (const found of parser.push({ text: block.text.slice(start), damaged: block.damaged })) yield found;
  }
  yield* parser.end();
}
