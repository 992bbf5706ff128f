import { CR, LF, splitLines } from '../text/line-ends.js';

/** How a file's cells are set apart. */
export interface CsvSyntax {
  readonly delimiter: string;
  /** Whether spaces around a cell, outside its quotes, are dropped. */
  readonly trim: boolean;
  /** Whether quotes can enclose a cell. */
  readonly quote: boolean;
}

/** Why a row could not be taken. */
export interface QuoteStop {
  readonly reason: 'unclosed' | 'stray' | 'too long';
  /** Where the quote that opens the cell at fault stands. */
  readonly open: number;
}

/** The whole, well-quoted rows at the start of some text. */
export interface WholeRows {
  /** Where they end, which is where the row that stopped the scan starts. */
  readonly end: number;
  /** The start and the end of each of their quoted cells, in turn. */
  readonly quoted: readonly number[];
  readonly stop: QuoteStop | undefined;
}

export const IF_PLAIN_QUOTES = 'If quotes are ordinary text in this file, pass quote: false.';

const QUOTE = 0x22;
const SPACE = 0x20;
const TAB = 0x09;

/**
 * Finds how much of some whole lines is safe to give to the parser. The parser reads on past a misplaced quote and
 * joins the rows that follow into one cell, so it is never shown one.
 */
export function findWholeRows(text: string, dialect: CsvSyntax, maxRowLength: number): WholeRows {
  if (!dialect.quote) return { end: text.length, quoted: [], stop: undefined };
  const delimiter = dialect.delimiter.charCodeAt(0);
  const isPadding = (code: number): boolean => (code === SPACE || code === TAB) && code !== delimiter;
  const isBorder = (code: number): boolean => code === delimiter || code === LF || code === CR;
  const quoted: number[] = [];
  let rowStart = 0;
  let quotedBeforeRow = 0;
  let scanned = 0;

  for (let open = text.indexOf('"'); open !== -1; open = text.indexOf('"', open + 1)) {
    let before = open - 1;
    while (dialect.trim && before >= 0 && isPadding(text.charCodeAt(before))) before--;
    // A quote within a cell, as in 5" disk, is only a character.
    if (before >= 0 && !isBorder(text.charCodeAt(before))) continue;

    for (let at = before; at >= scanned; at--) {
      const code = text.charCodeAt(at);
      if (code !== LF && code !== CR) continue;
      rowStart = at + 1;
      quotedBeforeRow = quoted.length;
      break;
    }

    let close = text.indexOf('"', open + 1);
    while (close !== -1 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    let after = close + 1;
    while (isPadding(text.charCodeAt(after))) after++;

    let reason: QuoteStop['reason'] | undefined;
    if ((close === -1 ? text.length : close) - rowStart > maxRowLength) reason = 'too long';
    else if (close === -1) reason = 'unclosed';
    else if (!isBorder(text.charCodeAt(after))) reason = 'stray';
    if (reason !== undefined)
      return { end: rowStart, quoted: quoted.slice(0, quotedBeforeRow), stop: { reason, open } };

    quoted.push(open, close + 1);
    scanned = close + 1;
    open = close;
  }
  return { end: text.length, quoted, stop: undefined };
}

/**
 * Whether the text of a row with a line break in quotes would also be whole rows if its quotes were ordinary text.
 * Files with tabs or bars often have no quoting. Others nearly always do, and an address with a comma in it can fit by
 * chance, so they take more to raise the doubt.
 */
export function mayBeSeveralRows(raw: string, delimiter: string, width: number): boolean {
  const lines = splitLines(`${raw}\n`).filter((line) => line !== '');
  const isWhole = (line = ''): boolean => line.split(delimiter).length === width;
  if (width < 2 || lines.length < 2 || !isWhole(lines[0]) || !isWhole(lines.at(-1))) return false;
  const isAllQuoted = raw.startsWith('"') && raw.endsWith('"') && raw.includes(`"${delimiter}"`);
  if (isAllQuoted) return false;
  if (delimiter === '\t' || delimiter === '|') return true;
  return width > 2 && lines.every(isWhole) && !raw.includes(`${delimiter} `);
}
