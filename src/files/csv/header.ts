import { showName, showValue } from '../../../planner/show-value.js';
import type { DeclaredColumn } from '../../values/columns.js';
import { FileError } from '../file-error.js';
import { detach } from '../text/detach.js';
import { damageError, isDamaged } from '../text/encoding.js';
import { skipLineEnds } from '../text/line-ends.js';
import { checkCommas, DELIMITERS, delimiterForWidth, guessDelimiter, type Head, isNamedTsv } from './delimiter.js';
import { unescapeFormula } from './formulas.js';
import { looksLikeData } from './header-doubts.js';
import type { Candidate, Header, PlacedColumn } from './header-types.js';
import { checkSpelling, matchColumns, showNames } from './names.js';
import type { CsvSettings } from './options.js';
import type { CsvSyntax } from './quotes.js';
import { linesSpanned, RecordParser } from './records.js';

/** A first line that tells Excel the delimiter. */
export const SEP_LINE = /^"?sep=([^"\r\n\w\uFEFF])"?[,;\t ]*[\r\n]/i;

/** The advice for a header that may be a title. */
export const IF_TITLE = 'If there is a title above the real header, pass skipLines, or give csv() its columns.';
const IF_NO_HEADER = 'If the file has no header, pass header: false and columns.';

const OTHER_TEXT: readonly (readonly [start: RegExp, problem: string])[] = [
  [/^\s*<(!doctype html|html|\?xml)\b/i, 'it is a web page or XML, not CSV. Check where it came from.'],
  [/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/, 'it is JSON, not CSV. Read it with jsonLines(). If it is CSV, pass delimiter.'],
];

/**
 * Finds the delimiter and the header in the first lines of a file, which start at `headLine`.
 * An empty file has no header, which is an error if columns were to be found in one.
 */
export function findHeader(firstLines: string, headLine: number, settings: CsvSettings): Header | undefined {
  const { file, header: given, columns } = settings;
  const stated = SEP_LINE.exec(firstLines)?.[1];
  const head: Head = {
    file,
    text: stated === undefined ? firstLines : firstLines.slice(skipLineEnds(firstLines, 0, 1)),
    firstLine: stated === undefined ? headLine : headLine + 1,
    quote: settings.quote ?? true,
  };
  const delimiter = settings.delimiter ?? stated;
  const other = delimiter === undefined && given !== false && OTHER_TEXT.find(([start]) => start.test(head.text));
  if (other) throw new FileError('FILE_HEADER', { file, line: headLine }, other[1]);

  if (given === true && columns !== undefined) {
    // Of two that do equally well, the first wins.
    const likeliestFirst = isNamedTsv(file) ? new Set(['\t', ...DELIMITERS]) : DELIMITERS;
    const rows = (delimiter === undefined ? [...likeliestFirst] : [delimiter]).flatMap((mark) =>
      candidates(head, mark, settings),
    );
    const header = declaredHeader(rows, columns, settings);
    if (delimiter === undefined && header.dialect.delimiter === ',') {
      const text = head.text.slice(skipLineEnds(head.text, 0, header.line - head.firstLine));
      checkCommas(
        { ...head, text, firstLine: header.line },
        columns.map(({ name }) => name),
      );
    }
    return header;
  }

  const width = given === true ? undefined : (given || columns)?.length;
  const mark = delimiter ?? (width === undefined ? guessDelimiter(head) : delimiterForWidth(head, width));
  const [first] = candidates(head, mark, settings);
  if (given === false) return first && standInHeader(first, dialectOf(mark, settings), head.firstLine, settings);
  if (first instanceof FileError) throw first;
  const row = first && given !== true ? renamed(first, given, settings) : first;
  if (columns !== undefined) return declaredHeader(row ? [row] : [], columns, settings);
  return row && headerOf(row, everyColumn(row, settings), settings);
}

function dialectOf(delimiter: string, { trim, quote = true }: CsvSettings): CsvSyntax {
  return { delimiter, trim, quote };
}

function candidates({ text, firstLine }: Head, delimiter: string, settings: CsvSettings): (Candidate | FileError)[] {
  const dialect = dialectOf(delimiter, settings);
  // The text is short already, and may stop within a quoted cell. Limits are for the rows to enforce.
  const parser = new RecordParser({ ...settings, maxLineLength: Infinity }, dialect, firstLine, undefined);
  return [...parser.push({ text, damaged: false }), ...parser.end()].flatMap((records): (Candidate | FileError)[] => {
    if (records instanceof FileError) return [records];
    return records.rows.map((cells, position) => {
      const { line, raw } = records.placeOf(position);
      const names = settings.unescapeFormulas ? cells.map(unescapeFormula) : cells;
      return { dialect, cells, names, line, raw, text: raw.split(/[\r\n]/, 1).join() };
    });
  });
}

function headerOf(row: Candidate, columns: PlacedColumn[], settings: CsvSettings): Header {
  // Names that are replaced may be in any state.
  if (row.names.some(isDamaged)) throw damageError(settings, { line: row.line }, row.cells.join(row.dialect.delimiter));
  const width = columns.reduce((widest, { index = 0 }) => Math.max(widest, index + 1), namedWidth(row.names));
  return { ...row, raw: row.raw && detach(row.raw), columns, width, firstRowLine: row.line + linesSpanned(row.cells) };
}

function namedWidth(names: readonly string[]): number {
  return Math.max(names.findLastIndex((name) => name !== '') + 1, 1);
}

const textColumn = (name: string): DeclaredColumn => ({ name, kind: 'string', optional: false });

/** For `header: false`. Only `inferColumns` has no columns, and gets numbered ones. */
function standInHeader(first: Candidate | FileError, dialect: CsvSyntax, line: number, settings: CsvSettings): Header {
  if (first instanceof FileError && settings.columns === undefined) throw first;
  const cells = first instanceof FileError ? [] : first.cells;
  const columns = settings.columns ?? cells.map((_, index) => textColumn(`column${index + 1}`));
  const names = columns.map(({ name }) => name);
  const named = matchColumns(cells, columns).filter((indexes) => indexes.length > 0);
  if (named.length > columns.length / 2) {
    const problem = "the first row holds the columns' names, so it is a header. Leave out header: false.";
    throw new FileError('FILE_HEADER', { file: settings.file, line, value: cells }, problem);
  }
  const placed = columns.map((column, index) => ({ ...column, index }));
  const width = names.length;
  return { dialect, cells: names, names, line, text: '', raw: undefined, columns: placed, width, firstRowLine: line };
}

/** For `header: [...]`. The row is dropped, so it must be the header that it is said to be. */
function renamed(row: Candidate, names: readonly string[], settings: CsvSettings): Candidate {
  const place = { file: settings.file, line: row.line, value: row.text };
  if (names.length < namedWidth(row.names) || names.length > row.cells.length) {
    throw new FileError(
      'FILE_HEADER',
      place,
      `header has ${names.length} names, but the file's header ${showValue(row.text)} has ${row.cells.length}. ` +
        'Give one for each column, or pass skipLines if that is a title.',
    );
  }
  if (looksLikeData(row.cells, names, settings)) {
    throw new FileError(
      'FILE_AMBIGUOUS',
      place,
      `${showValue(row.text)} looks like data, and header would replace it. ${IF_NO_HEADER} ` +
        'If that is its header, pass those and skipLines: 1.',
    );
  }
  return { ...row, names };
}

function everyColumn(row: Candidate, settings: CsvSettings): PlacedColumn[] {
  const seen = new Map<string, number>();
  return row.names.slice(0, namedWidth(row.names)).map((name, index) => {
    // The first column may have no name: that is how R and pandas write an index.
    if (name === '' && index > 0) {
      throw new FileError(
        'FILE_HEADER',
        { file: settings.file, line: row.line, column: index + 1, value: '' },
        `the header ${showValue(row.text)} gives this column no name. Pass header: [...] with a name for each ` +
          `column, or columns that leave it out. ${IF_TITLE} ${IF_NO_HEADER}`,
      );
    }
    const earlier = seen.get(name);
    if (earlier !== undefined) throw repeatedName(row, earlier, index, settings);
    seen.set(name, index);
    return { ...textColumn(name), index };
  });
}

function repeatedName(row: Candidate, first: number, second: number, { file, columns }: CsvSettings): FileError {
  const value = row.names[second];
  return new FileError(
    'FILE_HEADER',
    { file, line: row.line, column: second + 1, value },
    `the header has ${showValue(value)} here and ${showValue(row.names[first])} in column ${first + 1}. ` +
      `Rename them with header: [...], or pass columns that leave them out.${columns ? '' : ` ${IF_NO_HEADER}`}`,
  );
}

/** Whether a row has several names, and at least half of the rows below it have several cells. */
function headsWideTable(row: Candidate, rows: readonly Candidate[]): boolean {
  if (row.names.filter((name) => name !== '').length < 2) return false;
  const below = rows.filter(({ dialect, line }) => dialect === row.dialect && line > row.line);
  return below.filter(({ cells }) => cells.length > 1).length >= below.length / 2;
}

function declaredHeader(
  rows: (Candidate | FileError)[],
  columns: readonly DeclaredColumn[],
  settings: CsvSettings,
): Header {
  const parsed = rows.filter((row): row is Candidate => !(row instanceof FileError));
  const tried = parsed.map((row) => {
    const matches = matchColumns(row.names, columns);
    const found = matches.filter((indexes) => indexes.length > 0).length;
    // Of two rows that name the one declared column, the other may be a title or a row of data.
    return { row, matches, found, isWide: headsWideTable(row, parsed) };
  });
  const [best] = tried.sort((a, b) => b.found - a.found || +b.isWide - +a.isWide || a.row.line - b.row.line);
  if (best === undefined) {
    const problem = 'it is empty, so it has no header. Check what wrote it.';
    throw rows[0] ?? new FileError('FILE_HEADER', { file: settings.file, line: settings.skipLines + 1 }, problem);
  }

  const { row, matches, found } = best;
  const mayLack = settings.absentColumns === 'missing' && found > 0;
  const absent = columns.filter(({ optional }, position) => matches[position]?.length === 0 && !(optional && mayLack));
  const isLacking = found < columns.length;
  // A name that was not found may be there, in another encoding.
  if (isLacking && isDamaged(row.text)) throw damageError(settings, { line: row.line }, row.text);
  if (absent.length > 0) throw lackingError(row, absent, found, settings);
  if (isLacking) checkSpelling(row.names, columns, { file: settings.file, line: row.line });
  const placed = columns.map((column, position) => {
    const [index, second] = matches[position] ?? [];
    if (second !== undefined) throw repeatedName(row, index as number, second, settings);
    return { ...column, index };
  });
  return headerOf(row, placed, settings);
}

function lackingError(
  row: Candidate,
  absent: readonly DeclaredColumn[],
  found: number,
  { file }: CsvSettings,
): FileError {
  const names = absent.map(({ name }) => name);
  const advice = ['Correct columns, or pass delimiter or skipLines if that is not the header.'];
  if (found === 0) advice.push('If the file has no header, pass header: false.');
  else if (absent.every(({ optional }) => optional))
    advice.push("If a file may lack it, pass absentColumns: 'missing'.");
  if (row.names.includes('')) advice.push('To name the columns that have no name, pass header: [...].');
  return new FileError(
    'FILE_HEADER',
    { file, line: row.line, column: names[0], value: row.names },
    `the header lacks ${names.map(showName).join(', ')}. It has ${showNames(row.names)}. ${advice.join(' ')}`,
  );
}
