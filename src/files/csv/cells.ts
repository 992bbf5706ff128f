import Papa from 'papaparse';
import type { CsvSyntax } from './quotes.js';

/** Splits whole rows into cells, given the places of their quoted cells. */
export type CellSplitter = (text: string, quoted: readonly number[]) => string[][];

const SPACE = 0x20;

/**
 * Wraps the parser, which takes one kind of line end and no padding. Text that has more is tidied first, outside its quotes.
 */
export function cellSplitter({ delimiter, trim, quote }: CsvSyntax): CellSplitter {
  const pad = `[${[' ', '\t'].filter((blank) => blank !== delimiter).join('')}]`;
  const border = `[\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}\\r\\n]`;
  // The second look-behind keeps a long run of spaces from being scanned again at each of them.
  const padding = new RegExp(`${pad}(?:(?<=(?:^|${border})${pad})${pad}*|(?<!${pad}{2})${pad}*(?=${border}))`, 'g');

  const tidyUnquoted = (text: string): string => {
    if (text === delimiter) return text;
    const lines = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
    return trim ? lines.replace(padding, '') : lines;
  };

  const tidy = (text: string, quoted: readonly number[]): string => {
    let tidied = '';
    let from = 0;
    for (let index = 0; index < quoted.length; index += 2) {
      const open = quoted[index] as number;
      const end = quoted[index + 1] as number;
      tidied += tidyUnquoted(text.slice(from, open)) + text.slice(open, end);
      from = end;
    }
    return tidied + tidyUnquoted(text.slice(from));
  };

  const parse = (text: string, newline: '\n' | '\r\n'): string[][] => {
    // The parser drops a leading byte order mark, which here, in the middle of a file, belongs to a cell.
    const input = text.startsWith('\uFEFF') ? `\uFEFF${text}` : text;
    // A used parser ends up in V8's old space, where it would keep its rows alive through every minor collection, so
    // they are spliced out of it. Its "fast mode" is in fact slower, and is used only because it ignores quotes.
    const taken: string[][][] = [];
    const chunk = ({ data }: Papa.ParseResult<string[]>) => taken.push(data.splice(0));
    Papa.parse<string[]>(input, { delimiter, newline, fastMode: !quote, chunk } as Papa.ParseConfig<string[]>);
    const rows = taken.pop() ?? [];
    rows.pop(); // What follows the last line end.
    return rows;
  };

  // Looking at the ends of cells costs less than searching the text. A file that is padded once is likely to be again.
  let wasPadded = false;
  return (text, quoted) => {
    const newline = wasPadded ? undefined : soleLineEnd(text);
    if (newline !== undefined) {
      const rows = parse(text, newline);
      wasPadded = trim && rows.some(mayBePadded);
      if (!wasPadded) return rows;
    }
    const tidied = tidy(text, quoted);
    wasPadded &&= tidied.length < text.length;
    return parse(tidied, '\n');
  };
}

function mayBePadded(cells: readonly string[]): boolean {
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index] as string;
    if (cell.length > 0 && (cell.charCodeAt(0) <= SPACE || cell.charCodeAt(cell.length - 1) <= SPACE)) return true;
  }
  return false;
}

function soleLineEnd(text: string): '\n' | '\r\n' | undefined {
  let lineFeed = -1;
  for (let at = text.indexOf('\r'); at !== -1; at = text.indexOf('\r', at + 1)) {
    lineFeed = text.indexOf('\n', lineFeed + 1);
    if (lineFeed !== at + 1) return undefined;
  }
  if (lineFeed === -1) return '\n';
  return lineFeed === text.length - 1 ? '\r\n' : undefined;
}
