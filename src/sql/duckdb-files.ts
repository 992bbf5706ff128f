import { showValue } from '../../planner/show-value.js';
import { badArgument, readOptions } from '../query/arguments.js';
import type { Column } from '../values/columns.js';
import { readSqlColumns } from './database.js';
import { isName, quoteName, quoteText } from './dialects/dialect.js';
import type { SqlEngine } from './engine.js';
import type { Statement } from './statement.js';
import type { Table } from './table.js';

const CSV_TYPES = { string: 'varchar', number: 'double', bigint: 'hugeint', boolean: 'boolean', date: 'varchar' };

/** A time that ends in a zone. */
const ZONED = quoteText(String.raw`:.*([Zz]|[+-]\d\d(:?\d\d)?)$`);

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
    from: (statement) => `read_parquet(${pathList(paths, statement)})`,
  };
}

/**
 * CSV files as a table. Nothing is left for DuckDB to guess, since a wrong guess would change values silently.
 * @example csvTable(engine, 'flights.csv', { origin: 'string' }, { delimiter: ';' })
 */
export function csvTable(engine: SqlEngine, path: unknown, declared: unknown, options: unknown = {}): Table {
  const paths = readPaths(path, 'csv');
  const columns = readSqlColumns(declared, 'csv');
  const { delimiter = ',' } = readOptions(options, ['delimiter'], 'csv');
  if (!isName(delimiter) || delimiter.length !== 1 || /["\r\n]/.test(delimiter)) {
    throw badArgument('csv', 'the delimiter', delimiter, "Pass one character, such as ';' or '\\t'.");
  }
  const types = columns.map(({ name, kind }) => `${quoteName(name)}: '${CSV_TYPES[kind]}'`);
  const requiredText = columns.filter(({ kind, optional }) => kind === 'string' && !optional);
  const settings = [
    `header = true, quote = '"', escape = '"', comment = '', skip = 0, types = {${types.join(', ')}}`,
    ...(requiredText.length === 0 ? [] : [`force_not_null = [${requiredText.map(({ name }) => quoteText(name))}]`]),
  ].join(', ');

  function from(statement: Statement): string {
    const file = `read_csv(${pathList(paths, statement)}, delim = ${statement.parameter(delimiter as string)}, ${settings})`;
    return columns.some(({ kind }) => kind === 'date') ? `(SELECT ${columns.map(cell).join(', ')} FROM ${file})` : file;
  }
  return { label: `csv ${showValue(path)}`, engine, columns, from };
}

/** DuckDB's `timestamp` ignores a zone, and its `timestamptz` reads a time without one in the session's. */
function cell({ name, kind }: Column): string {
  const column = quoteName(name);
  if (kind !== 'date') return column;
  const inUtc = `make_timestamp(epoch_us(CAST(${column} AS timestamptz)))`;
  return `CASE WHEN regexp_matches(${column}, ${ZONED}) THEN ${inUtc} ELSE CAST(${column} AS timestamp) END AS ${column}`;
}

function readPaths(path: unknown, step: string): string[] {
  const paths: unknown[] = Array.isArray(path) ? Array.from(path) : [path];
  if (paths.length > 0 && paths.every(isName)) return paths;
  throw badArgument(step, 'the path', path, 'Pass a path, a glob pattern or an array of them.');
}

function pathList(paths: readonly string[], statement: Statement): string {
  return `[${paths.map((path) => statement.parameter(path)).join(', ')}]`;
}
