import { showName, showValue } from '../../../planner/show-value.js';
import type { Column } from '../../values/columns.js';
import { FileError } from '../file-error.js';
import { damageError, isDamaged } from '../text/encoding.js';
import { skipLineEnds } from '../text/line-ends.js';
import { DELIMITERS, guessDelimiter } from './delimiter.js';
import { unescapeFormula } from './formulas.js';
import type { CsvSettings } from './options.js';
import type { Dialect } from './quotes.js';
import { linesSpanned, RecordParser } from './records.js';

/** A column of the result, and which cell of a row holds it. */
export interface PlacedColumn extends Column {
  readonly index: number;
}

/** A row that may be the header. */
interface Candidate {
  readonly dialect: Dialect;
  readonly cells: readonly string[];
  readonly names: readonly string[];
  readonly line: number;
  /** Its first line as the file has it. */
  readonly text: string;
}

/** A file's header. */
export interface Header extends Candidate {
  readonly columns: readonly PlacedColumn[];
  /** The number of cells up to the last one with a name. */
  readonly width: number;
  readonly firstRowLine: number;
}

/** A first line that tells Excel the delimiter. */
export const SEP_LINE = /^"?sep=([^"\r\n\w\uFEFF])"?[,;\t ]*[\r\n]/i;

/**
 * Finds the delimiter and the header in the first lines of a file, which start at `headLine`.
 * An empty file has no header, which is an error if columns were declared.
 */
export function findHeader(head: string, headLine: number, settings: CsvSettings): Header | undefined {
  const stated = SEP_LINE.exec(head)?.[1];
  const text = stated === undefined ? head : head.slice(skipLineEnds(head, 0, 1));
  const firstLine = stated === undefined ? headLine : headLine + 1;
  const delimiter = settings.delimiter ?? stated;
  const rowsWith = (mark: string) => candidates(text, firstLine, { delimiter: mark, trim: settings.trim }, settings);

  if (settings.columns === undefined) {
    const [first] = rowsWith(delimiter ?? guessDelimiter(text, settings.file, firstLine));
    if (first instanceof FileError) throw first;
    return first && headerOf(first, everyColumn(first, settings), settings);
  }
  const rows = (delimiter === undefined ? DELIMITERS : [delimiter]).flatMap(rowsWith);
  return declaredHeader(rows, settings.columns, settings);
}

function candidates(text: string, line: number, dialect: Dialect, settings: CsvSettings): (Candidate | FileError)[] {
  // The text is short already, and may stop within a quoted cell. Limits are for the rows to enforce.
  const parser = new RecordParser({ ...settings, maxLineLength: Infinity }, dialect, line);
  return [...parser.push({ text, damaged: false }), ...parser.end()].flatMap((records): (Candidate | FileError)[] => {
    if (records instanceof FileError) return [records];
    return records.rows.map((cells, index) => {
      const rowLine = records.lines[index] as number;
      const names = settings.unescapeFormulas ? cells.map(unescapeFormula) : cells;
      return { dialect, cells, names, line: rowLine, text: records.lineText(rowLine) };
    });
  });
}

function headerOf(row: Candidate, columns: PlacedColumn[], settings: CsvSettings): Header {
  if (row.cells.some(isDamaged)) throw damageError(settings, { line: row.line }, row.cells.join(row.dialect.delimiter));
  const width = columns.reduce((widest, { index }) => Math.max(widest, index + 1), namedWidth(row));
  return { ...row, columns, width, firstRowLine: row.line + linesSpanned(row.cells) };
}

function namedWidth({ names }: Candidate): number {
  return Math.max(names.findLastIndex((name) => name !== '') + 1, 1);
}

function everyColumn(row: Candidate, settings: CsvSettings): PlacedColumn[] {
  const seen = new Map<string, number>();
  return row.names.slice(0, namedWidth(row)).map((name, index) => {
    // The first column may have no name: that is how R and pandas write an index.
    if (name === '' && index > 0) {
      const problem = `the header ${showValue(row.text)} gives this column no name. ${IF_TITLE}`;
      throw new FileError(
        'FILE_HEADER',
        { file: settings.file, line: row.line, column: index + 1, value: '' },
        problem,
      );
    }
    const earlier = seen.get(name);
    if (earlier !== undefined) throw repeatedName(row, earlier, index, settings);
    seen.set(name, index);
    return { name, kind: 'string', optional: false, index };
  });
}

/** The advice for a header that may be a title. */
export const IF_TITLE = 'If there is a title above the real header, pass columns or skipLines.';

function repeatedName(row: Candidate, first: number, second: number, { file }: CsvSettings): FileError {
  const value = row.names[second];
  return new FileError(
    'FILE_HEADER',
    { file, line: row.line, column: second + 1, value },
    `the header has ${showValue(value)} here and ${showValue(row.names[first])} in column ${first + 1}. ` +
      'Rename one, or pass columns that leave it out.',
  );
}

/** Makes `Unit Price`, `unit_price` and `unitPrice` the same. */
function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** For each column, the cells that name it: exactly if any does, and otherwise loosely. */
function matchColumns({ names }: Candidate, columns: readonly Column[]): number[][] {
  const declared = new Set(columns.map(({ name }) => name));
  const exact = new Map<string, number[]>();
  const loose = new Map<string, number[]>();
  for (const [index, name] of names.entries()) {
    const [places, key] = declared.has(name) ? [exact, name] : [loose, fold(name)];
    const indexes = places.get(key) ?? [];
    indexes.push(index);
    places.set(key, indexes);
  }
  loose.delete('');
  return columns.map(({ name }) => exact.get(name) ?? (loose.size > 0 ? loose.get(fold(name)) : undefined) ?? []);
}

/** Whether a row has several names, and at least half of the rows below it have several cells. */
function headsWideTable(row: Candidate, rows: readonly Candidate[]): boolean {
  if (row.names.filter((name) => name !== '').length < 2) return false;
  const below = rows.filter(({ dialect, line }) => dialect === row.dialect && line > row.line);
  return below.filter(({ cells }) => cells.length > 1).length >= below.length / 2;
}

function declaredHeader(rows: (Candidate | FileError)[], columns: readonly Column[], settings: CsvSettings): Header {
  const { file } = settings;
  const parsed = rows.filter((row): row is Candidate => !(row instanceof FileError));
  const tried = parsed.map((row) => {
    const matches = matchColumns(row, columns);
    const found = matches.filter((indexes) => indexes.length > 0).length;
    // Of two rows that name the one declared column, the other may be a title or a row of data.
    return { row, matches, found, isWide: headsWideTable(row, parsed) };
  });
  const [best] = tried.sort((a, b) => b.found - a.found || +b.isWide - +a.isWide || a.row.line - b.row.line);

  if (best === undefined) {
    const problem =
      settings.skipLines > 0
        ? 'there is no header below the skipped lines. Check skipLines.'
        : 'it is empty, so it has no header. Check what wrote it.';
    throw rows[0] ?? new FileError('FILE_HEADER', { file, line: settings.skipLines + 1 }, problem);
  }
  const { row, matches } = best;
  const absent = columns.filter((_, position) => matches[position]?.length === 0).map(({ name }) => name);
  if (absent.length > 0) {
    if (isDamaged(row.text)) throw damageError(settings, { line: row.line }, row.text);
    throw new FileError(
      'FILE_HEADER',
      { file, line: row.line, column: absent[0], value: row.names },
      `the header lacks ${absent.map(showName).join(', ')}. It has ${showNames(row.names)}. ` +
        'Correct columns, or pass delimiter or skipLines if that is not the header.',
    );
  }
  const placed = columns.map((column, position) => {
    const [index = 0, second] = matches[position] ?? [];
    if (second !== undefined) throw repeatedName(row, index, second, settings);
    return { ...column, index };
  });
  return headerOf(row, placed, settings);
}

const MAX_SHOWN_NAMES = 30;

function showNames(names: readonly string[]): string {
  const shown = names.slice(0, MAX_SHOWN_NAMES).map((name) => showValue(name));
  return shown.join(', ') + (names.length > shown.length ? ` and ${names.length - shown.length} more` : '');
}
