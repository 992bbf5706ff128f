import type { SortKey } from '../../../planner/expr/expr.js';
import { isNotANumber } from '../expressions/compare.js';
import { valueFor } from '../expressions/expr.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, type IndexedKind, list, orderBy, SQL, type Sql, type SqlOrderKey, windowed } from '../tree/sql.js';
import { cases, not } from '../values/condition.js';
import { exactNumber } from '../values/decimal.js';
import { jsonSortKeys } from '../values/json.js';
import { knownPresent } from '../values/merge.js';
import { describeValue, type Scalar, scalar, storageOf, type Value } from '../values/value.js';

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
    const direction = { descending: key.descending === true, missingFirst: key.missingFirst === true };
    return sortKeysOf(by, statement).map((piece) => ({ by: piece, ...direction }));
  });
}

function sortKeysOf(value: Value, statement: Statement): Scalar[] {
  if (value.type === 'scalar') return [value];
  if (value.type !== 'wrapped') {
    throw unsupported(`ordering by ${describeValue(value)}`, 'Give orderBy each field as a key');
  }
  return value.form === 'JSON' ? jsonSortKeys(value, statement) : [exactNumber(value, statement)];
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
export function orderKeys(terms: readonly OrderTerm[], statement: Statement, keepsTies = false): SqlOrderKey[] {
  return terms.flatMap((term, index) => keysOfTerm(term, keepsTies || index < terms.length - 1, statement));
}

/** A bare column is used wherever it gives the right order, since only that lets an index serve. */
function keysOfTerm(term: OrderTerm, keepsTies: boolean, statement: Statement): SqlOrderKey[] {
  const { by, descending, missingFirst } = term;
  const { dialect } = statement;
  const nulls = missingFirst ? 'first' : 'last';
  const key = (sql: Sql, optional = by.optional): SqlOrderKey[] => [
    { by: sql, descending, nulls: optional ? nulls : undefined },
  ];

  const storage = storageOf(by);
  const { optional } = by;
  const foundBy = (kind: IndexedKind, keys: SqlOrderKey[]): SqlOrderKey[] =>
    keys.map((each, index) =>
      index === 0 && storage ? { ...each, indexed: { column: by.sql, kind, optional, missingFirst } } : each,
    );

  if (by.kind === 'string') return key(storage?.sorts ? by.sql : dialect.byCodePoint(statement.typed(by).sql));
  if (by.kind === 'date' && !by.mayBeNaN) {
    // Times within one millisecond are equal dates.
    const isBare = storage === undefined ? !keepsTies : storage.sorts && (!keepsTies || storage.family !== undefined);
    return isBare ? key(by.sql) : foundBy('time', key(statement.typed(by).sql));
  }

  // Likewise, decimals that are read as the same double are equal numbers.
  const isFiner = keepsTies && by.kind === 'number' && storage !== undefined && storage.family === undefined;
  const number = isFiner ? statement.typed(by) : by;
  // Every engine sorts NaN as its greatest number, which is next to the missing values in two of the four orders.
  const isPlaced = !by.mayBeNaN || (descending === missingFirst && !(optional && keepsTies));
  if (isPlaced && !isFiner) return key(by.sql);
  if (storage !== undefined) {
    const keys = isPlaced ? key(number.sql) : key(withoutNaN(number, statement), true);
    return foundBy(storage.family === undefined ? 'decimal' : 'float', keys);
  }
  if (by.stored && !optional && dialect.storedIsNaN !== undefined) {
    return [{ by: dialect.storedIsNaN(by.sql), descending: missingFirst }, ...key(by.sql)];
  }
  return key(withoutNaN(by, statement), true);
}

/** A value that is NULL where it was NaN. */
export function withoutNaN(value: Scalar, statement: Statement): Sql {
  return cases([[not(isNotANumber(knownPresent(value), statement)), value.sql]]);
}

/** The definition of a window. */
export function over(partition: readonly Sql[], keys: readonly SqlOrderKey[] = [], frame?: Sql): Sql {
  const clauses = [
    ...(partition.length === 0 ? [] : [SQL`PARTITION BY ${list(partition)}`]),
    ...(keys.length === 0 ? [] : [orderBy(keys)]),
    ...(frame === undefined ? [] : [frame]),
  ];
  return list(clauses, ' ');
}

/** Each row's position in its partition, from 1. */
export function rowNumber(partition: readonly Sql[], keys: readonly SqlOrderKey[]): Sql {
  return windowed(call('row_number'), over(partition, keys));
}
