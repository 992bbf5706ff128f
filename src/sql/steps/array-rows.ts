import { argument, type Param } from '../../../planner/expr/param.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { showValue } from '../../../planner/show-value.js';
import { isDate, isObject, objectKind } from '../../values/kinds.js';
import { Refusal } from '../refusal.js';
import type { Statement } from '../statement.js';
import { cast, column, list, raw, SQL, type Sql } from '../tree/sql.js';
import { merge } from '../values/merge.js';
import { constant, isComposite, UNDEFINED, type Value, wholeNumber } from '../values/value.js';
import { byNumber } from './order-terms.js';
import type { Relation } from './relation.js';

/** Each value is a parameter, and an engine takes long to plan many more. */
const MAX_VALUES = 10_000;
/** This also rules out a row that holds itself. */
const MAX_NESTING = 10;

/** The rows of an array in memory, as a VALUES list. They keep their order. */
export function readArray({ source, bounds }: NodeOf<'source'>, statement: Statement): Relation {
  const bound = (param: Param | undefined): number | undefined => param && argument<number>(param, statement.args);
  const rows = Array.from(
    argument<readonly unknown[]>(source, statement.args).slice(bound(bounds?.start), bound(bounds?.end)),
  );
  return valuesList(rows, statement);
}

/** The same for a `dateRange`, whose rules no engine's own series has. */
export function readDateRange({ source }: NodeOf<'source'>, statement: Statement): Relation {
  const dates: Date[] = [];
  for (const date of argument<Iterable<Date>>(source, statement.args)) {
    if (dates.push(date) > MAX_VALUES) {
      throw new Refusal(`its dateRange() has more than ${MAX_VALUES} dates`, 'Start the query at the dateRange()');
    }
  }
  return valuesList(dates, statement);
}

function valuesList(rows: readonly unknown[], statement: Statement): Relation {
  checkRows(rows);
  const name = statement.tableAlias();
  if (rows.length === 0) {
    return { from: [{ name, table: SQL`(SELECT 1 AS one)` }], where: [false], row: UNDEFINED, order: [] };
  }

  const columns = new Map<string, readonly Sql[]>([
    [column(name, 'c0').key, rows.map((_, position) => SQL`${position}`)],
  ]);
  const addColumn = (cells: readonly Sql[]): Sql => {
    if (columns.size * rows.length > 2 * MAX_VALUES) throw tooLarge();
    const added = column(name, `c${columns.size}`);
    columns.set(added.key, cells);
    return added;
  };
  const row = withIntegers(merge(rows.map(constant), addColumn, statement), rows, columns, statement);
  const names = Array.from({ length: columns.size }, (_, index) => `c${index}`);
  const tuples = rows.map((_, position) => Array.from(columns.values(), (cells) => cells[position] as Sql));
  const values = list(tuples.map((cells) => SQL`(${list(cells)})`));
  // Not every engine can name the columns of VALUES in any other way.
  const table = SQL`(WITH given (${list(names.map(raw))}) AS (VALUES ${values}) SELECT * FROM given)`;
  return { from: [{ name, table }], where: [], row, order: [byNumber(column(name, 'c0'))] };
}

/** Sends a field of whole numbers as integers, since only those are found by an index on a column of integers. */
function withIntegers(
  value: Value,
  known: readonly unknown[],
  columns: Map<string, readonly Sql[]>,
  statement: Statement,
): Value {
  if (isComposite(value)) {
    const fields = new Map(value.fields);
    for (const [name, field] of fields) {
      const parts = known.map((each) => (Object.hasOwn(Object(each), name) ? Object(each)[name] : undefined));
      fields.set(name, { ...field, value: withIntegers(field.value, parts, columns, statement) });
    }
    return { ...value, fields };
  }
  const isWhole = (each: unknown): each is number => Number.isSafeInteger(each) && !Object.is(each, -0);
  if (value.type !== 'scalar' || value.kind !== 'number' || !columns.has(value.sql.key)) return value;
  if (!known.every((each) => isWhole(each) || each === undefined || each === null)) return value;
  const { int64 } = statement.dialect.types;
  columns.set(
    value.sql.key,
    known.map((each) => (isWhole(each) ? statement.cast(each, int64) : cast(SQL`NULL`, int64))),
  );
  return { ...wholeNumber(value.sql, value.optional), nullWhen: value.nullWhen };
}

function checkRows(rows: readonly unknown[]): void {
  let count = 0;
  const check = (value: unknown, index: number, depth: number): void => {
    const isPlain = isObject(value) ? objectKind(value) !== 'other' : !['function', 'symbol'].includes(typeof value);
    if (!isPlain || depth > MAX_NESTING) {
      const problem = isPlain ? 'is nested too deeply' : `holds ${showValue(value)}, which is not plain data`;
      throw new Refusal(`row ${index} of its array ${problem}`, 'Pass rows of text, numbers, booleans and dates');
    }
    const parts = isObject(value) && !isDate(value) ? Object.values(value) : [];
    if (parts.length === 0 && ++count > MAX_VALUES) throw tooLarge();
    for (const part of parts) check(part, index, depth + 1);
  };
  for (const [index, row] of rows.entries()) check(row, index, 0);
}

function tooLarge(): Refusal {
  return new Refusal(
    `its array has more than ${MAX_VALUES} values, counting each field of each row`,
    'Leave out the fields that you do not need, load it into a table',
  );
}

/**
 * Whether the order of a join's right input cannot show, because it is an array in which no two rows have one key. The
 * left rows then need no numbering, which would keep an index from finding them.
 */
export function hasUniqueKeys({ kind, inputs, rightKeys }: NodeOf<'join'>, statement: Statement): boolean {
  let source = inputs[1];
  while (source.op === 'filter' || source.op === 'recheck') source = source.inputs[0];
  if (kind === 'full' || kind === 'cross' || source.op !== 'source' || source.kind !== 'array') return false;
  const paths = rightKeys.flatMap((key) => (key.kind === 'field' ? [key.path] : []));
  const rows = argument<readonly unknown[]>(source.source, statement.args);
  if (paths.length < rightKeys.length || rows.length > MAX_VALUES) return false;
  // Equal keys have equal text. Others may too, and then the order is only kept for nothing.
  const keyOf = (row: unknown): string =>
    paths
      .map((path) => path.reduce((value, name) => Object(value)[name], row))
      .map(textOf)
      .join();
  return new Set(Array.from(rows, keyOf)).size === rows.length;
}

function textOf(key: unknown): string {
  return isObject(key) && !isDate(key) ? '' : String(isDate(key) ? key.getTime() : key);
}
