import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import { badArgument, readOptions } from '../query/arguments.js';
import type { DeclaredColumn } from '../values/columns.js';
import { readSqlColumns } from './database.js';
import { isName, quoteName } from './dialects/dialect.js';
import { readCell } from './duckdb-csv-cells.js';
import { CSV_SETTINGS, type CsvFiles, type CsvLayout } from './duckdb-csv-layout.js';
import type { SqlEngine } from './engine.js';
import type { SqlStatement, Statement } from './statement.js';
import type { DatabaseTable } from './table.js';
import { list, raw, SQL, type Sql } from './tree/sql.js';

/** Otherwise the first file decides for all: the positions of a CSV file's columns, and the types of a Parquet file's. */
const BY_NAME = 'union_by_name = true';

/** CSV files as they are declared. A run reads their headers first, and then the table that `placed` gives. */
export interface DuckDBCsvTable extends DatabaseTable {
  readonly csv: CsvFiles;
}

export interface DuckDBParquetTable extends DatabaseTable {
  /** The statement that lists the columns of the files, each with its name first. */
  readonly description: SqlStatement;
}

/** Parquet files as a table. */
export function parquetTable(engine: SqlEngine, path: unknown, declared: unknown): DuckDBParquetTable {
  const paths = readPaths(path, 'parquet');
  const columns = readFileColumns(declared, 'parquet');
  return {
    label: `parquet ${showValue(path)}`,
    engine,
    columns,
    from: (statement) => parquetRows(columns, SQL`read_parquet(${pathList(paths, statement)}, ${raw(BY_NAME)})`),
    description: {
      sql: `DESCRIBE FROM read_parquet([${paths.map((_, index) => `$${index + 1}`).join(', ')}], ${BY_NAME})`,
      parameters: paths,
    },
  };
}

/** DuckDB gives these only to a SELECT that names them and reads the files directly. */
const VIRTUAL_COLUMN = /^(filename|file_index|file_row_number)$/i;

function parquetRows(columns: readonly DeclaredColumn[], files: Sql): Sql {
  const virtual = columns.filter(({ name }) => VIRTUAL_COLUMN.test(name));
  if (virtual.length === 0) return withOptional(columns, files);
  // They travel under other names, since a file may have a real column of such a name.
  const carried = ({ name }: DeclaredColumn): string => quoteName(VIRTUAL_COLUMN.test(name) ? `quern ${name}` : name);
  const named = virtual.map((column) => raw(`${quoteName(column.name)} AS ${carried(column)}`));
  const stored = columns.filter((column) => !virtual.includes(column));
  const rows = withOptional(stored, SQL`(SELECT *, ${list(named)} FROM ${files})`);
  return SQL`(SELECT ${list(columns.map((column) => raw(`${carried(column)} AS ${quoteName(column.name)}`)))} FROM ${rows})`;
}

/** CSV files as a table. Every cell is read as text, since a wrong guess at its type would change it silently. */
export function csvTable(engine: SqlEngine, path: unknown, declared: unknown, options: unknown = {}): DuckDBCsvTable {
  const paths = readPaths(path, 'csv');
  const columns = readFileColumns(declared, 'csv');
  const listed = columns.find(({ isList }) => isList);
  if (listed !== undefined) {
    throw badArgument('csv', 'the list column', listed.name, "Declare it as 'string', and split() it in a later step.");
  }
  const delimiter = readDelimiter(readOptions(options, ['delimiter'], 'csv').delimiter ?? ',', 'csv');
  const label = `csv ${showValue(path)}`;
  const settings = raw(`header = true, skip = 0, ${CSV_SETTINGS}, ${BY_NAME}, all_varchar = true`);

  function from(statement: Statement): Sql {
    const files = SQL`read_csv(${pathList(paths, statement)}, delim = ${statement.parameter(delimiter)}, ${settings})`;
    return withValues(columns, withOptional(columns, files, true));
  }
  return { label, engine, columns, from, csv: { label, paths, delimiter, columns } };
}

/**
 * The same files, with each column taken by its position. DuckDB's own matching of names ignores their case, takes the
 * first of two, and gives no cause for a file that it cannot make out.
 */
export function placed({ label, engine, columns, csv }: DuckDBCsvTable, layouts: readonly CsvLayout[]): DatabaseTable {
  function select({ files, width, skip, positions }: CsvLayout, statement: Statement): Sql {
    const cells = columns.map(({ name }, index) => {
      const position = positions[index];
      return raw(`${position === undefined ? 'CAST(NULL AS varchar)' : `c${position}`} AS ${quoteName(name)}`);
    });
    const types = Array.from({ length: width }, (_, position) => `c${position}: 'varchar'`).join(', ');
    const settings = raw(`auto_detect = false, header = true, skip = ${skip}, ${CSV_SETTINGS}, columns = {${types}}`);
    const delimiter = statement.parameter(csv.delimiter);
    return SQL`SELECT ${list(cells)} FROM read_csv(${pathList(files, statement)}, delim = ${delimiter}, ${settings})`;
  }
  function from(statement: Statement): Sql {
    const selects = layouts.map((layout) => select(layout, statement));
    return withValues(columns, SQL`(${list(selects, ' UNION ALL ')})`);
  }
  return { label, engine, columns, from };
}

function withValues(columns: readonly DeclaredColumn[], texts: Sql): Sql {
  const values = columns.map((column) => raw(`${readCell(column)} AS ${quoteName(column.name)}`));
  return SQL`(SELECT ${list(values)} FROM ${texts})`;
}

/** Adds the optional columns that no file has. Their types give way to those of the files. */
function withOptional(columns: readonly DeclaredColumn[], files: Sql, areText = false): Sql {
  const absent = columns
    .filter(({ optional }) => optional)
    .map((column) => raw(`${areText ? 'CAST(NULL AS varchar)' : missingOf(column)} AS ${quoteName(column.name)}`));
  return absent.length === 0 ? files : SQL`(FROM ${files} UNION ALL BY NAME (SELECT ${list(absent)} LIMIT 0))`;
}

/** A bare NULL is enough, except where a function of it could have several meanings. */
function missingOf({ kind, isList }: DeclaredColumn): string {
  if (isList) return `CAST(NULL AS ${kind === 'string' ? 'varchar' : 'tinyint'}[])`;
  return kind === 'date' ? 'CAST(NULL AS date)' : 'NULL';
}

/** DuckDB's names have no case, so it would give one column for both. */
function readFileColumns(declared: unknown, step: string): DeclaredColumn[] {
  const columns = readSqlColumns(declared, step);
  const names = columns.map(({ name }) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()));
  const twin = columns.find((_, index) => names.indexOf(names[index] as string) < index);
  if (twin === undefined) return columns;
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: column ${showValue(twin.name)} differs from another only in case. Declare one of them in each query.`,
  );
}

export function readDelimiter(delimiter: unknown, step: string): string {
  if (isName(delimiter) && delimiter.length === 1 && !/["\r\n]/.test(delimiter)) return delimiter;
  throw badArgument(step, 'the delimiter', delimiter, "Pass one character, such as ';' or '\\t'.");
}

function readPaths(path: unknown, step: string): string[] {
  const paths: unknown[] = Array.isArray(path) ? Array.from(path) : [path];
  if (paths.length > 0 && paths.every(isName)) return paths;
  throw badArgument(step, 'the path', path, 'Pass a path, a glob pattern or an array of them.');
}

function pathList(paths: readonly string[], statement: Statement): Sql {
  return SQL`[${list(paths.map((path) => statement.parameter(path)))}]`;
}
