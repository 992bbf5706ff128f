import { shorten, showName, showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import type { DeclaredColumn } from '../values/columns.js';
import type { Cells } from './decode.js';
import { refuseMisspeltColumns } from './duckdb-absent-columns.js';
import type { SqlStatement } from './statement.js';

/** With `hive_partitioning` on, a folder named `x=1` would replace the values of a column named `x`. */
export const CSV_SETTINGS = `quote = '"', escape = '"', comment = '', hive_partitioning = false`;

export interface CsvFiles {
  readonly label: string;
  readonly paths: readonly string[];
  readonly delimiter: string;
  readonly columns: readonly DeclaredColumn[];
}

/** Files with the same header. */
export interface CsvLayout {
  readonly files: string[];
  /** The empty lines above the header. */
  readonly skip: number;
  readonly width: number;
  /** Of each declared column, if the header has it. */
  readonly positions: readonly (number | undefined)[];
}

type Ask = (statement: SqlStatement) => Promise<readonly Cells[]>;

const OTHER_READER = "read the file with csv() from 'quern/node'";
const DELIMITERS = [',', ';', '\t', '|'];

/** DuckDB reads them, since only it may reach the file. A header can span lines, so there are several. */
const FIRST_LINES = `FROM read_csv($1, auto_detect = false, header = false, columns = {line: 'varchar'}, delim = chr(1),
  quote = '', escape = '', comment = '', strict_mode = false, hive_partitioning = false, parallel = false) LIMIT 100`;

/** Reads each file's header, and finds the declared columns in it. */
export async function readLayouts(csv: CsvFiles, ask: Ask): Promise<CsvLayout[]> {
  const layouts: CsvLayout[] = [];
  let firstNames: readonly string[] | undefined;
  const allNames = new Set<string>();
  let latest = '';
  for (const file of await filesOf(csv, ask)) {
    const lines = (await ask({ sql: FIRST_LINES, parameters: [literally(file)] })).map(([line]) => String(line ?? ''));
    const skip = lines.findIndex((line) => line !== '');
    if (skip < 0) continue;
    const text = lines.slice(skip).join('\n');
    const names = firstRecord(text, csv.delimiter);
    const positions = csv.columns.map((column) => positionOf(column, names, file, csv));
    if (positions.every((position) => position === undefined)) refuseOtherDelimiter(text, file, csv);
    firstNames ??= names;
    for (const name of [...names, ...madeUpNames(names)]) allNames.add(name);
    const layout = { skip, width: names.length, positions };
    if (JSON.stringify(layout) !== latest) layouts.push({ ...layout, files: [] });
    latest = JSON.stringify(layout);
    layouts.at(-1)?.files.push(literally(file));
  }
  if (firstNames === undefined) throw failure(csv, 'it is empty, so it has no header. Check what wrote it');
  refuseMisspeltColumns(csv, [...allNames]);
  const absent = csv.columns.filter(
    ({ optional }, index) => !optional && layouts.every(({ positions }) => positions[index] === undefined),
  );
  if (absent.length === 0) return layouts;
  throw failure(
    csv,
    `the header lacks ${absent.map(({ name }) => showName(name)).join(', ')}. ` +
      `It has ${shorten(firstNames.map((name) => showValue(name)).join(', '), 300)}. ` +
      `Correct the columns or, if that is not the header, ${OTHER_READER}`,
  );
}

async function filesOf(csv: CsvFiles, ask: Ask): Promise<string[]> {
  const lists: string[][] = [];
  for (const path of csv.paths) {
    const matching = (pattern: string) => ask({ sql: 'FROM glob($1) ORDER BY file ASC', parameters: [pattern] });
    let rows = await matching(path);
    // As for DuckDB itself, a folder stands for the CSV files at any depth in it.
    if (rows.length === 0) rows = await matching(`${path.replace(/\/$/, '')}/**/*.csv`);
    if (rows.length === 0) throw failure(csv, `no file matches ${JSON.stringify(path)}. Check the path`);
    lists.push(rows.map(([file]) => String(file)));
  }
  return lists.flat();
}

/** A file's name as a pattern that matches nothing else. In a web address, `?` starts the query. */
function literally(file: string): string {
  return file.includes('://') ? file : file.replace(/[*?[]/g, '[$&]');
}

/** A quote counts only at the start of a cell, so that `5" disk` is a plain name. */
function firstRecord(text: string, delimiter: string): string[] {
  const separator = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const padding = delimiter === ' ' ? '' : ' *';
  const cell = new RegExp(`(?:${padding}"((?:[^"]|"")*)")?([^${separator}\\n]*)(${separator}?)`, 'gy');
  const names: string[] = [];
  for (const [, quoted = '', rest, next] of text.matchAll(cell)) {
    names.push(quoted.replaceAll('""', '"') + rest);
    if (next === '') break;
  }
  return names;
}

/** The names that DuckDB makes up: `column0` for an empty cell, and `a_1` for a second `a`. */
function madeUpNames(names: readonly string[]): string[] {
  const digits = String(names.length - 1).length;
  const repeats = new Map<string, number>();
  return names.map((cell, index) => {
    let name = cell.trim().toLowerCase() || `column${String(index).padStart(digits, '0')}`;
    for (let count = repeats.get(name); count !== undefined; count = repeats.get(name)) {
      repeats.set(name, count + 1);
      name = `${name}_${count + 1}`;
    }
    repeats.set(name, 0);
    return name;
  });
}

/** The cells that name a column: exactly if any does, and otherwise whatever their case and padding. */
function cellsNaming({ name }: DeclaredColumn, names: readonly string[], columns: readonly DeclaredColumn[]): number[] {
  const where = (matches: (cell: string) => boolean) => names.flatMap((cell, index) => (matches(cell) ? [index] : []));
  const exact = where((cell) => cell === name);
  const isFree = (cell: string): boolean => columns.every((column) => column.name !== cell);
  return exact.length > 0 ? exact : where((cell) => cell.trim().toLowerCase() === name.toLowerCase() && isFree(cell));
}

function positionOf(column: DeclaredColumn, names: readonly string[], file: string, csv: CsvFiles): number | undefined {
  const [first, second] = cellsNaming(column, names, csv.columns);
  if (first === undefined) {
    const position = madeUpNames(names).indexOf(column.name.toLowerCase());
    return position < 0 ? undefined : position;
  }
  if (second === undefined) return first;
  const places = `columns ${first + 1} and ${second + 1}`;
  throw failure(csv, `the header of ${file} has ${showName(column.name)} in ${places}. Rename one`);
}

function refuseOtherDelimiter(text: string, file: string, csv: CsvFiles): void {
  const other = DELIMITERS.find((delimiter) => {
    const names = firstRecord(text, delimiter);
    return csv.columns.some((column) => cellsNaming(column, names, csv.columns).length > 0);
  });
  if (other === undefined) return;
  const shown = JSON.stringify(other).replaceAll('"', "'");
  throw failure(csv, `the cells of ${file} are separated by ${shown}. Pass { delimiter: ${shown} }`);
}

function failure({ label }: CsvFiles, problem: string): QuernError {
  return new QuernError('DATABASE_ERROR', `${label}: ${problem}.`);
}

/** DuckDB's error for a malformed file, without its advice, which names options that `db.csv` does not have. */
export function inOwnWords(error: unknown): unknown {
  const cause = error instanceof QuernError ? error.cause : undefined;
  const message = cause instanceof Error ? cause.message : '';
  const file = /^ {2}file = (.*)$/m.exec(message)?.[1];
  if (file === undefined) return error;
  const line = /CSV Error on Line: (\d+)/.exec(message)?.[1];
  const [, expected, found] = /Expected Number of Columns: (\d+) Found: (\d+)/.exec(message) ?? [];
  let problem = 'it mixes LF and CRLF line ends, or has a stray quote';
  if (expected !== undefined) problem = `the header has ${expected} cells, and this row has ${found}`;
  else if (/unterminated quote/.test(message)) problem = 'a quoted cell does not end where it should';
  else if (/Invalid unicode/.test(message)) problem = 'it is not in UTF-8';
  else if (!/invalid state/.test(message)) return error;
  const place = `csv ${JSON.stringify(file)}${line === undefined ? '' : `, line ${line}`}`;
  return new QuernError('DATABASE_ERROR', `${place}: ${problem}. Mend it, or ${OTHER_READER}.`, { cause });
}
