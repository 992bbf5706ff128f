import type { SortKey } from '../../../planner/expr/expr.js';
import { isNotANumber } from '../expressions/compare.js';
import { valueFor } from '../expressions/expr.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { cases, not } from '../values/condition.js';
import { describe, type Scalar, scalar, type Value } from '../values/value.js';

/** One key of an order. NaN counts as missing. */
export interface OrderTerm {
  readonly by: Scalar;
  readonly descending: boolean;
  readonly missingFirst: boolean;
}

/**
 * The terms for a step's sort keys. A key that is the same for every row gives none.
 * @example orderTerms(node.keys, relation.row, statement)
 */
export function orderTerms(keys: readonly SortKey[], row: Value, statement: Statement): OrderTerm[] {
  return keys.flatMap((key) => {
    if (key.comparator !== undefined) throw unsupported('a comparator', 'Use orderBy with fields or selectors');
    if (key.collator !== undefined) throw unsupported('a collator');
    const by = valueFor(key.by, row, statement);
    if (by.type === 'constant') return [];
    if (by.type !== 'scalar') throw unsupported(`ordering by ${describe(by)}`, 'Give orderBy each field as a key');
    return [{ by, descending: key.descending === true, missingFirst: key.missingFirst === true }];
  });
}

/**
 * The order of a whole number that Quern computed, such as a position.
 * @example byNumber('step1.c4')
 */
export function byNumber(sql: string): OrderTerm {
  return { by: scalar('number', sql, { mayBeNaN: false }), descending: false, missingFirst: false };
}

/**
 * The opposite order.
 * @example relation.order.map(reverseTerm)
 */
export function reverseTerm({ by, descending, missingFirst }: OrderTerm): OrderTerm {
  return { by, descending: !descending, missingFirst: !missingFirst };
}

/**
 * An ORDER BY clause, or nothing for no terms. Unless `keepsTies`, rows that tie in every term may be told apart.
 * @example orderClause([byNumber('n')], statement) // 'ORDER BY n ASC'
 */
export function orderClause(terms: readonly OrderTerm[], statement: Statement, keepsTies = false): string {
  const keys = terms.map((term, index) => orderKey(term, keepsTies || index < terms.length - 1, statement));
  return keys.length === 0 ? '' : `ORDER BY ${keys.join(', ')}`;
}

/** A bare column is used wherever it gives the right order, since only that lets an index serve. */
function orderKey(term: OrderTerm, keepsTies: boolean, statement: Statement): string {
  const { by, descending, missingFirst } = term;
  const { dialect } = statement;
  const key = (sql: string, optional = by.optional): string =>
    `${directed(sql, descending)}${optional ? ` NULLS ${missingFirst ? 'FIRST' : 'LAST'}` : ''}`;

  if (by.kind === 'string') return key(dialect.byCodePoint(statement.typed(by).sql));
  // Times within one millisecond are equal dates.
  if (by.kind === 'date') return key(keepsTies ? statement.typed(by).sql : by.sql);
  if (!by.mayBeNaN) return key(by.sql);

  // Every engine sorts NaN as its greatest number, which is next to the missing values in two of the four orders.
  if (descending === missingFirst && !(by.optional && keepsTies)) return key(by.sql);
  if (by.stored && !by.optional && dialect.storedIsNaN !== undefined) {
    return `${directed(dialect.storedIsNaN(by.sql), missingFirst)}, ${key(by.sql)}`;
  }
  return key(withoutNaN(by, statement), true);
}

/**
 * A key with its direction. That is always written, since a DuckDB session can change the default.
 * @example directed('n', false) // 'n ASC'
 */
export function directed(sql: string, descending: boolean): string {
  return `${sql} ${descending ? 'DESC' : 'ASC'}`;
}

/**
 * A value that is NULL where it was NaN.
 * @example withoutNaN(delay, statement)
 */
export function withoutNaN(value: Scalar, statement: Statement): string {
  return cases([[not(isNotANumber(value, statement)), value.sql]]);
}

/**
 * The OVER clause of a window function.
 * @example over(['a'], 'ORDER BY b') // 'OVER (PARTITION BY a ORDER BY b)'
 */
export function over(partition: readonly string[], ...clauses: string[]): string {
  const partitionClause = partition.length === 0 ? '' : `PARTITION BY ${partition.join(', ')}`;
  return `OVER (${[partitionClause, ...clauses].filter((clause) => clause !== '').join(' ')})`;
}
