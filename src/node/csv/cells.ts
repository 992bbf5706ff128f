import Papa from 'papaparse';
import type { Dialect } from './quotes.js';

/** Splits whole rows into cells, given the places of their quoted cells. */
export type CellSplitter = (text: string, quoted: readonly number[]) => string[][];

const NOT_CRLF = /\r(?!\n)|(?<!\r)\n/;

/**
 * Wraps the parser, which takes one kind of line end and no padding. Text that has more is tidied first, outside its quotes.
 * @example cellSplitter({ delimiter: ';', trim: true })('a; b\r\nc;d\n', []) // [['a', 'b'], ['c', 'd']]
 */
export function cellSplitter({ delimiter, trim }: Dialect): CellSplitter {
  const pad = `[${[' ', '\t'].filter((blank) => blank !== delimiter).join('')}]`;
  const border = `[\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}\\r\\n]`;
  // Each form starts at a pad, which is rarer than a border. The last look-behind keeps a long run from being rescanned.
  const padding = new RegExp(`${pad}(?:(?<=(?:^|${border})${pad})${pad}*|(?<!${pad}{2})${pad}*(?=${border}))`, 'g');
  const hasPadding = (text: string): boolean =>
    trim && (text.includes(' ') || text.includes('\t')) && text.search(padding) !== -1;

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
    // Its "fast mode" measures slower than its ordinary one.
    const rows = Papa.parse<string[]>(input, { delimiter, newline, fastMode: false }).data;
    rows.pop(); // What follows the last line end.
    return rows;
  };

  return (text, quoted) => {
    if (!hasPadding(text)) {
      if (!text.includes('\r')) return parse(text, '\n');
      if (!NOT_CRLF.test(text)) return parse(text, '\r\n');
    }
    return parse(tidy(text, quoted), '\n');
  };
}
