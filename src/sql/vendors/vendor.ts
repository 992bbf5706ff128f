import type { Dialect } from '../dialects/dialect.js';
import type { OwnSql, Present } from '../own-query.js';
import type { SqlStatement, Statement } from '../statement.js';
import { list, SQL, type Sql } from '../tree/sql.js';

/** All that Quern knows of one kind of database: how to write for it, how users write for it, and its catalog. */
export interface Vendor {
  readonly dialect: Dialect;
  readonly ownSql: OwnSql;
  /** The statement that lists a table's columns in order: each one's name, its type, and whether it may be NULL. */
  columnsStatement(name: readonly string[]): SqlStatement;
  /** What to declare for a type that it names, if its types do not have the usual meaning. */
  readonly declaredType?: (type: string) => string;
}

/** A value with the type that suits it, for an engine that does not infer a parameter's from its place. */
export function typedParameter(value: Exclude<Present, Date>, statement: Statement): Sql {
  const { types } = statement.dialect;
  if (typeof value === 'bigint') {
    return statement.cast(value, BigInt.asIntN(64, value) === value ? types.int64 : types.bigint);
  }
  if (typeof value !== 'number') return statement.cast(value, typeof value === 'string' ? types.string : types.boolean);
  if (!Number.isSafeInteger(value) || Object.is(value, -0)) return statement.cast(value, types.number);
  return statement.cast(value, (value | 0) === value ? types.int32 : types.int64);
}

/** An array in the standard's syntax. */
export function standardArray(parameter: OwnSql['parameter']): OwnSql['array'] {
  return (items, statement) =>
    SQL`ARRAY[${list(items.map((item) => (item === null ? SQL`NULL` : parameter(item, statement))))}]`;
}
