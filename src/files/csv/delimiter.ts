import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import { splitLines } from '../text/line-ends.js';

/** The delimiters that are found without being named, likeliest first. */
export const DELIMITERS = [',', ';', '\t', '|'] as const;

const QUOTED_CELL = /(?<=^|[,;|\s])"[^"]*(?:""[^"]*)*"(?=[,;|\s])/g;

/**
 * Finds the delimiter of a table whose header is its first line: the one that splits most rows as it splits the header.
 */
export function guessDelimiter(head: string, file: string, firstLine: number): string {
  const lines = splitLines(head.replace(QUOTED_CELL, 'x')).filter((line) => /[^,;|\s]/.test(line));
  const [header = '', ...rows] = lines;
  const ambiguous = (problem: string): FileError =>
    new FileError('FILE_AMBIGUOUS', { file, line: firstLine, value: header }, problem);

  const [best, next] = DELIMITERS.filter((delimiter) => header.includes(delimiter))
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
      `the header ${showValue(header)} is one column, but the rows below hold ${showValue(below)}. ` +
        "If it is a title, pass columns or skipLines. If there is one column, pass delimiter: ','.",
    );
  }
  if (next === undefined || next.fits < best.fits || next.width < best.width) return best.delimiter;
  throw ambiguous(
    `the delimiter may be ${showValue(best.delimiter)} or ${showValue(next.delimiter)}. Pass it as delimiter.`,
  );
}
