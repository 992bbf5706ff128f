import { quoteName } from '../dialects/dialect.js';
import type { Statement } from '../statement.js';
import type { Subquery } from '../subquery.js';
import type { Table } from '../table.js';
import { all, type Condition, conditionSql } from '../values/condition.js';
import { composite, moveScalar, moveValue, scalar, type Value } from '../values/value.js';
import { type OrderTerm, orderClause } from './order-terms.js';

/** Rows that one SELECT could give. A step adds to it where SQL's order of clauses allows, and else wraps it. */
export interface Relation {
  /** FROM and any JOIN. */
  readonly from: readonly string[];
  readonly where: readonly Condition[];
  readonly row: Value;
  /** Engines drop a subquery's order, so its keys go along as columns until a clause needs them. */
  readonly order: readonly OrderTerm[];
  readonly page?: { readonly offset: number; readonly count: number };
}

/**
 * The rows of a table.
 * @example readTable(flights, statement)
 */
export function readTable(table: Table, statement: Statement): Relation {
  const alias = statement.tableAlias();
  const fields = table.columns.map((column) => {
    const traits = { optional: column.optional, stored: true, column: { table, column } };
    return [column.name, scalar(column.kind, `${alias}.${quoteName(column.name)}`, traits)] as const;
  });
  return {
    from: [`FROM ${table.from(statement)} AS ${alias}`],
    where: [],
    row: composite('object', fields),
    order: [],
  };
}

/**
 * The rows of a subquery. `row` and `order` must be as it carries them.
 * @example readSubquery(groups, groups.carry(row))
 */
export function readSubquery(subquery: Subquery, row: Value, order: readonly OrderTerm[] = []): Relation {
  return { from: [`FROM ${subquery.name}`], where: [], row, order };
}

/**
 * The clauses from FROM on. The order is written only for a page, or if this is the statement's result.
 * @example clausesOf(relation, statement) // ['FROM "flights" AS t1', 'LIMIT 5']
 */
export function clausesOf(relation: Relation, statement: Statement, isResult = false): string[] {
  const { from, where, order, page } = relation;
  const conditions = all(where) === false ? [false] : where.filter((condition) => condition !== true);
  const sorted = (isResult || page !== undefined) && order.length > 0;
  return [
    ...from,
    ...conditions.map((condition, index) => `${index === 0 ? 'WHERE' : '  AND'} ${conditionSql(condition)}`),
    ...(sorted ? [orderClause(order, statement)] : []),
    ...(page === undefined ? [] : statement.dialect.page(page.offset, page.count)),
  ];
}

/**
 * Starts a subquery over a relation's rows. What is added to it is written in the relation's own terms.
 * @example const input = selectFrom(relation, statement);
 */
export function selectFrom(relation: Relation, statement: Statement): Subquery {
  return statement.subquery([clausesOf(relation, statement)]);
}

/**
 * The same rows in the same order, read through a subquery from `selectFrom`.
 * @example through(selectFrom(relation, statement), relation)
 */
export function through(subquery: Subquery, { row, order }: Pick<Relation, 'row' | 'order'>): Relation {
  return readSubquery(subquery, subquery.carry(row), carryOrder(subquery, order));
}

/**
 * Order terms as the readers of a subquery see them.
 * @example carryOrder(input, relation.order)
 */
export function carryOrder(subquery: Subquery, order: readonly OrderTerm[]): OrderTerm[] {
  return order.map((term) => ({ ...term, by: moveScalar(term.by, (sql) => subquery.add(sql)) }));
}

/**
 * The same rows, with a row made of columns alone, so that an expression over it repeats no earlier one.
 * @example valueFor(expr, computed(relation, statement).row, statement)
 */
export function computed(relation: Relation, statement: Statement): Relation {
  let isPlain = true;
  moveValue(relation.row, (sql) => {
    isPlain &&= /^\w+\./.test(sql);
    return sql;
  });
  return isPlain ? relation : through(selectFrom(relation, statement), relation);
}

/**
 * As `computed`, and without a page, so that a condition, order, group or window can be added.
 * @example const input = open(relation, statement);
 */
export function open(relation: Relation, statement: Statement): Relation {
  if (relation.page === undefined) return computed(relation, statement);
  return through(selectFrom(relation, statement), relation);
}
