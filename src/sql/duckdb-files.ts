import { showValue } from '../../planner/show-value.js';
import { badArgument, readOptions } from '../query/arguments.js';
import { readSqlColumns } from './database.js';
import { isName, quoteName } from './dialects/dialect.js';
import { readCell } from './duckdb-csv-cells.js';
import type { SqlEngine } from './engine.js';
import type { Statement } from './statement.js';
import type { Table } from './table.js';
import { list, raw, SQL, type Sql } from './tree/sql.js';

/** Otherwise the first file decides for all: the positions of a CSV file's columns, and the types of a Parquet file's. */
const BY_NAME = 'union_by_name = true';

/** Without the last of these, a folder named `x=1` would replace the values of a column named `x`. */
const CSV_SETTINGS = `header = true, quote = '"', escape = '"', comment = '', skip = 0, hive_partitioning = false`;

/**
 * Parquet files as a table.
 * @example parquetTable(engine, 'flights/*.parquet', { origin: 'string' })
 */
export function parquetTable(engine: SqlEngine, path: unknown, columns: unknown): Table {
  const paths = readPaths(path, 'parquet');
  return {
    label: `parquet ${showValue(path)}`,
    engine,
    columns: readSqlColumns(columns, 'parquet'),
    from: (statement) => SQL`read_parquet(${pathList(paths, statement)}, ${raw(BY_NAME)})`,
  };
}

/**
 * CSV files as a table. Nothing is left for DuckDB to guess, since a wrong guess would change values silently.
 * @example csvTable(engine, 'flights.csv', { origin: 'string' }, { delimiter: ';' })
 */
export function csvTable(engine: SqlEngine, path: unknown, declared: unknown, options: unknown = {}): Table {
  const paths = readPaths(path, 'csv');
  const columns = readSqlColumns(declared, 'csv');
  const listed = columns.find(({ isList }) => isList);
  if (listed !== undefined) {
    throw badArgument('csv', 'the list column', listed.name, "Declare it as 'string', and split() it in a later step.");
  }
  const { delimiter = ',' } = readOptions(options, ['delimiter'], 'csv');
  if (!isName(delimiter) || delimiter.length !== 1 || /["\r\n]/.test(delimiter)) {
    throw badArgument('csv', 'the delimiter', delimiter, "Pass one character, such as ';' or '\\t'.");
  }
  const types = columns.map(({ name }) => `${quoteName(name)}: 'varchar'`);
  const settings = `${CSV_SETTINGS}, ${BY_NAME}, types = {${types.join(', ')}}`;
  const cells = columns.map((column) => raw(`${readCell(column)} AS ${quoteName(column.name)}`));

  function from(statement: Statement): Sql {
    const file = SQL`read_csv(${pathList(paths, statement)}, delim = ${statement.parameter(delimiter as string)}, ${raw(settings)})`;
    return SQL`(SELECT ${list(cells)} FROM ${file})`;
  }
  return { label: `csv ${showValue(path)}`, engine, columns, from };
}

function readPaths(path: unknown, step: string): string[] {
  const paths: unknown[] = Array.isArray(path) ? Array.from(path) : [path];
  if (paths.length > 0 && paths.every(isName)) return paths;
  throw badArgument(step, 'the path', path, 'Pass a path, a glob pattern or an array of them.');
}

function pathList(paths: readonly string[], statement: Statement): Sql {
  return SQL`[${list(paths.map((path) => statement.parameter(path)))}]`;
}
