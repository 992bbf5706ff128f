import type { Statement } from '../statement.js';
import type { TableColumn, TableTypes } from '../stored.js';
import type { Subquery } from '../subquery.js';
import type { DatabaseTable } from '../table.js';
import { type Clauses, cast, column, type FromItem, type Paging, type Sql } from '../tree/sql.js';
import { conjuncts, type Truth } from '../values/condition.js';
import { decimalColumn } from '../values/decimal.js';
import { jsonColumn } from '../values/json.js';
import { listOfArray, listsOf } from '../values/list.js';
import { moveScalar, moveValue } from '../values/relocate.js';
import { composite, type Packed, type Scalar, scalar, type Value } from '../values/value.js';
import { type OrderTerm, orderKeys } from './order-terms.js';

/** Rows that one SELECT could give. A step adds to it where SQL's order of clauses allows, and else wraps it. */
export interface Relation {
  /** FROM and any JOIN. */
  readonly from: readonly FromItem[];
  readonly where: readonly Truth[];
  readonly row: Value;
  /** Engines drop a subquery's order, so its keys go along as columns until a clause needs them. */
  readonly order: readonly OrderTerm[];
  readonly page?: Paging | undefined;
  /** Whether an earlier subquery has a condition or a page, so that the rows may be few. */
  readonly isNarrowed?: boolean;
  /** Where each row is still one group: the rows that were grouped, and their key for each column that holds one. */
  readonly groups?: { readonly rows: Subquery; readonly keys: ReadonlyMap<string, Sql> } | undefined;
}

export function mayBeFew({ where, page, isNarrowed = false }: Partial<Relation>): boolean {
  return isNarrowed || page !== undefined || (where?.length ?? 0) > 0;
}

/** The rows of a table. */
export function readTable(table: DatabaseTable, types: TableTypes | undefined, statement: Statement): Relation {
  const alias = statement.tableAlias();
  const fields = table.columns.map((declared, index) => {
    const { name, kind, optional } = declared;
    const storage = types?.storages[index] ?? statement.dialect.storageOfKind?.[kind];
    const mayBeNaN = kind === 'number' && (storage === undefined || storage.mayBeNaN === true);
    const traits = { optional, mayBeNaN, stored: true, storage, column: { table, column: declared } };
    return [name, scalar(kind, column(alias, name), traits)] as const;
  });
  statement.assumptions.addTable(
    alias,
    fields.map(([, value]) => value),
  );
  return {
    from: [{ name: alias, table: table.from(statement), isNamed: table.name !== undefined }],
    where: [],
    row: composite(
      'object',
      fields.map(([name, stored]) => [name, declaredValue(stored, statement)]),
    ),
    order: [],
  };
}

function declaredValue(stored: Scalar, statement: Statement): Value {
  const place = stored.column as TableColumn;
  if (place.column.isList) return readList(stored.sql, place, statement);
  if (place.column.json) return jsonColumn(stored, place, statement);
  return place.column.decimal ? decimalColumn(stored, place.column.decimal) : stored;
}

function readList(stored: Sql, column: TableColumn, statement: Statement): Packed {
  const { kind, optional } = column.column;
  const array = cast(stored, listsOf(statement).typeOf(statement.dialect.types[kind]));
  return listOfArray(array, kind, optional, statement, { column });
}

/** The rows of a subquery. `row` and `order` must be as it carries them. */
export function readSubquery(subquery: Subquery, row: Value, order: readonly OrderTerm[] = []): Relation {
  return { from: [{ name: subquery.name }], where: [], row, order };
}

/** The clauses from FROM on. The order is written only for a page, or if this is the statement's result. */
export function clausesOf(relation: Relation, statement: Statement, isResult = false): Clauses {
  const { from, where, order, page } = relation;
  const isSorted = isResult || page !== undefined;
  return { from, where: conjuncts(where), orderBy: isSorted ? orderKeys(order, statement) : [], page };
}

/** Starts a subquery over a relation's rows. What is added to it is written in the relation's own terms. */
export function selectFrom(relation: Relation, statement: Statement): Subquery {
  return statement.subquery([clausesOf(relation, statement)]);
}

/** The same rows in the same order, read through a subquery from `selectFrom`. */
export function through(subquery: Subquery, input: Pick<Relation, 'row' | 'order'>): Relation {
  const rows = readSubquery(subquery, subquery.carry(input.row), carryOrder(subquery, input.order));
  return { ...rows, isNarrowed: mayBeFew(input) };
}

/** Order terms as the readers of a subquery see them. */
export function carryOrder(subquery: Subquery, order: readonly OrderTerm[]): OrderTerm[] {
  return order.map((term) => ({ ...term, by: moveScalar(term.by, (sql) => subquery.add(sql)) }));
}

/** The same rows, with a row made of columns alone, so that an expression over it repeats no earlier one. */
export function computed(relation: Relation, statement: Statement): Relation {
  let isPlain = true;
  moveValue(relation.row, (sql) => {
    isPlain &&= sql.op === 'column';
    return sql;
  });
  return isPlain ? relation : through(selectFrom(relation, statement), relation);
}

/** As `computed`, and without a page, so that a condition, order, group or window can be added. */
export function open(relation: Relation, statement: Statement): Relation {
  if (relation.page === undefined) return computed(relation, statement);
  return through(selectFrom(relation, statement), relation);
}
