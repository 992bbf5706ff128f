import { showName } from '../../planner/show-value.js';
import type { TableSource } from '../backends/engine.js';
import { QuernError } from '../errors.js';
import { type ColumnKind, type DeclaredColumn, showColumnType } from '../values/columns.js';
import { type Dialect, quoteName } from './dialects/dialect.js';
import { OTHER_DATE_UNIT } from './dialects/sqlite-dates.js';
import { type SqlStatement, Statement } from './statement.js';
import type { TableColumn } from './stored.js';
import { type FromItem, list, raw, SQL, type Sql } from './tree/sql.js';

/** The value of a `table` source: a table, a view or a file that the database reads. */
export interface DatabaseTable extends TableSource {
  readonly columns: readonly DeclaredColumn[];
  /** A table's name, without its schema. A file has none. */
  readonly name?: string;
  /** The words in the user's own SQL that may name tables. */
  readonly mentions?: readonly string[];
  /** Set if its types are the same whatever the values of its parameters, so that they are asked for once. */
  readonly hasFixedTypes?: boolean | undefined;
  /** What to write after FROM. */
  from(statement: Statement): Sql;
}

const INTEGER_TYPE = /^(u?(tiny|small|big|huge)int|u?integer|bignum|decimal\(\d+, ?0\))$/i;

/** The type of a column that holds nothing but NULL. */
const NO_TYPE = /^("NULL"|unknown|SQLite null)$/;

const INEXACT_TYPE = /^(real|float|double|double precision|SQLite real)$/i;

/** The kinds as which each type can be declared. Any other is read as its text. */
const KINDS_OF_TYPE: readonly (readonly [RegExp, readonly ColumnKind[]])[] = [
  [/^SQLite (integer|real)$/, ['number', 'bigint', 'boolean', 'date']],
  [/^SQLite text$/, ['string', 'date']],
  [INTEGER_TYPE, ['number', 'bigint']],
  [/^numeric$/i, ['number', 'bigint']],
  [/^(real|float|double|double precision|decimal\(.*\))$/i, ['number']],
  [/^boolean$/i, ['boolean']],
  [/^(date|timestamp(tz)?(_[mn]?s|\(\d+\))?( with(out)? time zone)?)$/i, ['date']],
  [NO_TYPE, ['string', 'number', 'bigint', 'boolean', 'date']],
];

/** A statement that reads no rows, and gives one: the name of each declared column's type, then any details. */
export function typesStatement(table: DatabaseTable, dialect: Dialect): SqlStatement {
  const statement = new Statement(dialect, []);
  // The names are bare, since PostgreSQL reads t."count" as count(t) where there is no such column.
  const columns = table.columns.map(({ name }, index) => raw(`${quoteName(name)} AS c${index}`));
  const declared = columns.map((_, index) => raw(`declared.c${index}`));
  const detail = dialect.stored?.typeDetail;
  const typeNames = declared.map((value, index) => {
    const name = dialect.typeName(value);
    return table.columns[index]?.kind === 'date' ? (dialect.dateTypeName?.(value, name) ?? name) : name;
  });
  const cells = [...typeNames, ...(detail ? declared.map(detail) : [])];
  const noRows = SQL`(SELECT ${list(columns)} FROM ${table.from(statement)} AS t LIMIT ${dialect.typedByFirstRow ? 1 : 0})`;
  const from: FromItem[] = [
    { name: 'one_row', table: SQL`(SELECT 1 AS one)` },
    { name: 'declared', table: noRows, join: 'left' },
  ];
  const outputs = cells.map((value, index) => ({ id: `c${index}`, value }));
  return statement.finish(outputs, { from, where: [] }).sent(statement.inputs.parameters);
}

/** Refuses a table whose columns are declared as what they are not. They would compare and sort wrongly. */
export function checkTypes(table: DatabaseTable, types: readonly string[]): void {
  table.columns.forEach((column, index) => {
    const type = types[index] ?? '';
    const kinds = kindsOf(type, column);
    if (column.decimal && INEXACT_TYPE.test(type)) {
      throw columnMismatch({ table, column }, `has the type ${type}, which is not exact`, "Declare it as 'number'");
    }
    const [, unit] = OTHER_DATE_UNIT.exec(type) ?? [];
    if (unit !== undefined) {
      const fix = "Declare it as 'number', or read it through a view that gives milliseconds or ISO 8601 text";
      throw columnMismatch({ table, column }, `its first value seems to be in ${unit}, not milliseconds`, fix);
    }
    // Text is the only form that SQLite has for an exact decimal or a list.
    const isInText = (column.decimal || column.isList) && type === 'SQLite text';
    if (kinds.includes(declaredType(column)) || isInText || NO_TYPE.test(type)) return;
    throw columnMismatch({ table, column }, `has the type ${type}`, `Declare it as '${kinds.join("' or '")}'`);
  });
}

export function kindsOf(type: string, { isList }: Pick<DeclaredColumn, 'isList'>): readonly string[] {
  const plainKinds = (name: string) => KINDS_OF_TYPE.find(([pattern]) => pattern.test(name))?.[1] ?? ['string'];
  const item = itemTypeOf(type);
  if (!isList || item === undefined) return plainKinds(type);
  const kinds = plainKinds(item).filter((kind) => kind === 'string' || kind === 'number');
  return kinds.length === 0 ? ['string'] : kinds.map((kind) => `${kind}[]`);
}

/** The type of a list's items, unless those are lists too. */
function itemTypeOf(type: string): string | undefined {
  const [, before, inside] = /^(?:(.*[^\]])\[\d*\]|array\((?!array\()(.*)\))$/s.exec(type) ?? [];
  return before ?? inside;
}

function declaredType({ kind, isList }: DeclaredColumn): string {
  return isList ? `${kind}[]` : kind;
}

/** Whether a type, or a list of it, holds whole numbers that a double might round. */
export function isIntegerType(type: string): boolean {
  return INTEGER_TYPE.test(itemTypeOf(type) ?? type) || type === 'SQLite integer';
}

/** The error for a column that is not what it was declared to be. */
export function columnMismatch({ table, column }: TableColumn, problem: string, fix: string): QuernError {
  const declared = showColumnType(column);
  return new QuernError(
    'COLUMN_MISMATCH',
    `${table.label}: column ${showName(column.name)} is declared as ${declared}, but ${problem}. ${fix}.`,
  );
}
