import type { SortKey } from '../../../planner/expr/expr.js';
import { isNotANumber } from '../expressions/compare.js';
import { valueFor } from '../expressions/expr.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, list, type OrderKey, orderBy, SQL, type Sql, windowed } from '../tree/sql.js';
import { cases, not } from '../values/condition.js';
import { describe, type Scalar, scalar, type Value } from '../values/value.js';

/** One key of an order. NaN counts as missing. */
export interface OrderTerm {
  readonly by: Scalar;
  readonly descending: boolean;
  readonly missingFirst: boolean;
}

/** The terms for a step's sort keys. A key that is the same for every row gives none. */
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

/** The order of a whole number that Quern computed, such as a position. */
export function byNumber(sql: Sql): OrderTerm {
  return { by: scalar('number', sql, { mayBeNaN: false }), descending: false, missingFirst: false };
}

/** The opposite order. */
export function reverseTerm({ by, descending, missingFirst }: OrderTerm): OrderTerm {
  return { by, descending: !descending, missingFirst: !missingFirst };
}

/** The keys of an ORDER BY clause. Unless `keepsTies`, rows that tie in every term may be told apart. */
export function orderKeys(terms: readonly OrderTerm[], statement: Statement, keepsTies = false): OrderKey[] {
  return terms.flatMap((term, index) => keysOfTerm(term, keepsTies || index < terms.length - 1, statement));
}

/** A bare column is used wherever it gives the right order, since only that lets an index serve. */
function keysOfTerm(term: OrderTerm, keepsTies: boolean, statement: Statement): OrderKey[] {
  const { by, descending, missingFirst } = term;
  const { dialect } = statement;
  const nulls = missingFirst ? 'first' : 'last';
  const key = (sql: Sql, optional = by.optional): OrderKey[] => [
    { by: sql, descending, nulls: optional ? nulls : undefined },
  ];

  if (by.kind === 'string') return key(dialect.byCodePoint(statement.typed(by).sql));
  // Times within one millisecond are equal dates.
  if (by.kind === 'date') return key(keepsTies ? statement.typed(by).sql : by.sql);
  if (!by.mayBeNaN) return key(by.sql);

  // Every engine sorts NaN as its greatest number, which is next to the missing values in two of the four orders.
  if (descending === missingFirst && !(by.optional && keepsTies)) return key(by.sql);
  if (by.stored && !by.optional && dialect.storedIsNaN !== undefined) {
    return [{ by: dialect.storedIsNaN(by.sql), descending: missingFirst }, ...key(by.sql)];
  }
  return key(withoutNaN(by, statement), true);
}

/** A value that is NULL where it was NaN. */
export function withoutNaN(value: Scalar, statement: Statement): Sql {
  return cases([[not(isNotANumber(value, statement)), value.sql]]);
}

/** The definition of a window. */
export function over(partition: readonly Sql[], keys: readonly OrderKey[] = [], frame?: Sql): Sql {
  const clauses = [
    ...(partition.length === 0 ? [] : [SQL`PARTITION BY ${list(partition)}`]),
    ...(keys.length === 0 ? [] : [orderBy(keys)]),
    ...(frame === undefined ? [] : [frame]),
  ];
  return list(clauses, ' ');
}

/** Each row's position in its partition, from 1. */
export function rowNumber(partition: readonly Sql[], keys: readonly OrderKey[]): Sql {
  return windowed(call('row_number'), over(partition, keys));
}
