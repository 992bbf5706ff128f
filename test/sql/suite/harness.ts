import { from } from 'quern';
import { expect } from 'vitest';
import { TABLES } from './tables.js';

/** One real engine, as the shared suite needs it. */
export interface Engine {
  readonly name: 'DuckDB' | 'PostgreSQL' | 'SQLite' | 'Trino';
  readonly db;
  /** The schema that the test tables are in. */
  readonly schema: string;
  /** Runs SQL without Quern. */
  run(sql: string): Promise<unknown>;
  /** A SELECT of the whole numbers from 1 to `count`, in a column named `n`. */
  numbers(count: number): string;
  /** How many random pipelines it has time for. */
  readonly pipelines: number;
  /** What its driver cannot do: give rows before the last is computed, or stop a statement between two rows. */
  readonly lacks?: readonly ('streaming' | 'interrupts')[];
}

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function literal(value, type: string): string {
  if (value === undefined) return `CAST(NULL AS ${type})`;
  if (Array.isArray(value)) {
    const itemType = type.replace(/^array\((.*)\)$|\[\]$/, '$1');
    return `CAST(ARRAY[${value.map((item) => literal(item, itemType))}] AS ${type})`;
  }
  let text = Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Date)
    text = value
      .toISOString()
      .slice(0, type === 'date' ? 10 : -1)
      .replace('T', ' ');
  return `CAST('${text.replaceAll("'", "''")}${type.endsWith('zone') ? '+00:00' : ''}' AS ${type})`;
}

/** SQLite's casts would spoil these. A time with a zone is stored as milliseconds, and any other as text. */
function sqliteLiteral(value, type: string): string {
  if (value === undefined) return 'NULL';
  if (Array.isArray(value)) return sqliteLiteral(JSON.stringify(value), 'text');
  if (value instanceof Date && type.endsWith('zone')) return String(value.getTime());
  if (value instanceof Date) return `'${value.toISOString().slice(0, type === 'date' ? 10 : undefined)}'`;
  return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value).replace('Infinity', '9e999');
}

/** SQLite stores no NaN and no -0, and its bigints have 64 bits even when they are added up. */
function storable(engine: Engine, { columns, rows }) {
  if (engine.name !== 'SQLite') return rows;
  const stored = (value) => {
    // A list is JSON, which has no infinities either.
    if (Array.isArray(value)) return JSON.parse(JSON.stringify(value)).filter((item) => item !== null);
    return Number.isNaN(value) ? undefined : value === 0 ? 0 : value === 2n ** 62n ? 2n ** 54n : value;
  };
  return rows
    .map((row) => mapValues(row, stored))
    .filter((row) => Object.keys(row).every((name) => row[name] !== undefined || columns[name][0].endsWith('?')));
}

/** Makes a table from `{ name: [declared type, SQL type] }` and rows. */
export async function createTable(engine: Engine, name: string, columns, rows): Promise<void> {
  const entries = Object.entries<string[]>(columns).map(([column, [, type]]) => [
    column,
    engine.name === 'DuckDB'
      ? type.replace('timestamp(3)', 'timestamp')
      : engine.name === 'Trino'
        ? type.replace(/(.*)\[\]$/, 'array($1)')
        : type,
  ]);
  const table = `${quote(engine.schema)}.${quote(name)}`;
  const declared = (type) => (engine.name === 'SQLite' ? type.replace(/\(3\) with time zone|\[\]/, '') : type);
  await engine.run(`CREATE TABLE ${table} (${entries.map(([column, type]) => `${quote(column)} ${declared(type)}`)})`);
  const written = engine.name === 'SQLite' ? sqliteLiteral : literal;
  const tuples = rows.map((row) => `(${entries.map(([column, type]) => written(row[column], type))})`);
  if (rows.length > 0) await engine.run(`INSERT INTO ${table} VALUES ${tuples}`);
}

export async function createTables(engine: Engine): Promise<void> {
  for (const table of Object.values(TABLES))
    await createTable(engine, table.name, table.columns, storable(engine, table));
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** Every test table, as a query in the database. */
export function tablesIn(engine: Engine) {
  return mapValues(TABLES, ({ name, columns }) =>
    engine.db.table(
      [engine.schema, name],
      mapValues(columns, ([declared]) => declared),
    ),
  );
}

/** The same rows in memory, run as written. */
export const tablesInMemory = mapValues(TABLES, ({ rows }) => from(rows).options({ optimize: false }));

/** Those of them that an engine can hold. */
export const storedInMemory = (engine: Engine) =>
  mapValues(TABLES, (table) => from(storable(engine, table)).options({ optimize: false }));

/**
 * A result as text that tells `null`, `undefined` and an absent field apart. Numbers keep `digits` digits, since sums
 * may differ in the last ones, and zero loses its sign.
 */
function show(value, digits: number): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(digits)));
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Date) return `Date(${value.toJSON()})`;
  if (value instanceof Map || value instanceof Set) return `${value.constructor.name}${show([...value], digits)}`;
  if (Array.isArray(value)) return `[${value.map((item) => show(item, digits)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const fields = Object.entries(value).map(([name, field]) => `${name}: ${show(field, digits)}`);
  return `{ ${fields.sort().join(', ')} }`;
}

/** Computes many selectors in one statement, each under its own source text, so that a failure names the culprit. */
export const computing = (table, selectors) => (tables) =>
  tables[table]
    .orderBy('id')
    .extend(Object.fromEntries(selectors.map((selector, index) => [`${index} ${selector}`, selector])));

const finish = (result) => (typeof result?.toArray === 'function' ? result.toArray() : result);

/** Checks that a query, or a terminal's result, is the same in the database as in memory. Gives that result. */
export async function expectSame(engine: Engine, build, { ordered = true, digits = 11, message = '' } = {}) {
  const expected = await finish(build(storedInMemory(engine)));
  const actual = await finish(build(tablesIn(engine)));
  const lines = (result) => {
    const shown = Array.isArray(result) ? result.map((row) => show(row, digits)) : [show(result, digits)];
    return ordered ? shown : shown.sort();
  };
  expect(lines(actual), message).toEqual(lines(expected));
  return expected;
}
