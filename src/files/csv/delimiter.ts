import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import { splitLines } from '../text/line-ends.js';

/** The delimiters that are found without being named, likeliest first. */
export const DELIMITERS = [',', ';', '\t', '|'] as const;

const QUOTED_CELL = /(?<=^|[,;|\s])"[^"]*(?:""[^"]*)*"(?=[,;|\s])/g;
/** A comma that is neither in a number nor in a phrase. */
const BARE_COMMA = /(?<!\d),(?! )|,(?![ \d])/;

/** The first lines of a file, from the one that the table starts on. */
export interface Head {
  readonly text: string;
  readonly file: string;
  readonly firstLine: number;
  readonly quote: boolean;
}

export function isNamedTsv(file: string): boolean {
  return /\.(tsv|tab)(\.gz)?$/i.test(file);
}

function linesOf({ text, quote }: Head): string[] {
  return splitLines(quote ? text.replace(QUOTED_CELL, 'x') : text).filter((line) => /[^,;|\s]/.test(line));
}

function ambiguous({ file, firstLine }: Head, value: string, problem: string): FileError {
  return new FileError('FILE_AMBIGUOUS', { file, line: firstLine, value }, problem);
}

const eitherOf = (one: string, other: string): string =>
  `the delimiter may be ${showValue(one)} or ${showValue(other)}. Pass it as delimiter.`;

/** Finds the delimiter of a table whose header is its first line: the one that splits most rows as it splits the header. */
export function guessDelimiter(head: Head): string {
  const [header = '', ...rows] = linesOf(head);
  const hasOnlyProseCommas = (lines: readonly string[]): boolean => !lines.some((line) => BARE_COMMA.test(line));
  if (isNamedTsv(head.file)) {
    // Some files of that name have commas after all.
    const isOneColumn = header.includes(', ') && !/[;|]/.test(header) && hasOnlyProseCommas([header, ...rows]);
    if (header.includes('\t') || isOneColumn) return '\t';
  }

  const [best, ...rivals] = DELIMITERS.filter((delimiter) => header.includes(delimiter))
    .map((delimiter) => {
      const width = header.split(delimiter).length;
      return { delimiter, width, fits: rows.filter((row) => row.split(delimiter).length === width).length };
    })
    .sort((a, b) => b.fits - a.fits || b.width - a.width);

  if (best === undefined) {
    // Rows with commas are left to be reported one by one, as too wide.
    const below = DELIMITERS.slice(1).find((delimiter) => {
      return rows.length > 1 && rows.filter((row) => row.includes(delimiter)).length > rows.length / 2;
    });
    if (below === undefined) return ',';
    throw ambiguous(
      head,
      header,
      `the header ${showValue(header)} is one column, but the rows below hold ${showValue(below)}. ` +
        "If it is a title, pass skipLines, or give csv() its columns. If there is one column, pass delimiter: ','.",
    );
  }

  const rival = rivals.find(({ delimiter, width, fits }) => {
    if (fits === best.fits && width === best.width) return true;
    if (fits * 2 <= best.fits) return false;
    // More cells prove nothing where they come of what cells often hold, as in "Length, m" and 1,5. Few hold a tab.
    return (
      delimiter === '\t' ||
      (best.delimiter === ',' && hasOnlyProseCommas(rows.filter((row) => row.includes(delimiter))))
    );
  });
  if (rival === undefined) return best.delimiter;
  throw ambiguous(head, header, eitherOf(best.delimiter, rival.delimiter));
}

/** Finds the delimiter of a table that is known to have this many columns. */
export function delimiterForWidth(head: Head, width: number): string {
  if (width === 1) return isNamedTsv(head.file) ? '\t' : ',';
  const lines = linesOf(head);
  const [best, next] = DELIMITERS.map((delimiter) => {
    const hasWidth = (cells: string[]): boolean => cells.length >= width && cells.slice(width).join('').trim() === '';
    return { delimiter, fits: lines.filter((line) => hasWidth(line.split(delimiter))).length };
  })
    .filter(({ fits }) => fits > 0)
    .sort((a, b) => b.fits - a.fits);
  // If none fits, the likeliest gives the clearest error.
  if (best === undefined) return guessDelimiter(head);
  if (next === undefined || next.fits < best.fits) return best.delimiter;
  if (isNamedTsv(head.file) && lines[0]?.includes('\t')) return '\t';
  throw ambiguous(head, lines[0] ?? '', eitherOf(best.delimiter, next.delimiter));
}

/** Refuses a header that declared columns were found in only by cutting names such as `Length, m` at their commas. */
export function checkCommas(head: Head, names: readonly string[]): void {
  const [header = ''] = linesOf(head);
  const others = DELIMITERS.slice(1).filter((other) => !names.some((name) => name.includes(other)));
  const isOpen = header.includes(', ') && !BARE_COMMA.test(header) && others.some((other) => header.includes(other));
  if (!isOpen) return;
  const likeliest = guessDelimiter(head);
  if (likeliest !== ',') throw ambiguous(head, header, eitherOf(',', likeliest));
}
