import { type Columns, from, type Mode, type Query, type RowOfColumns } from 'quern';
import type { Database } from 'quern/sql';
import { table } from 'quern/table';

/** The type that each column is stored as. Money is a double, so that SQL and JavaScript do the same arithmetic. */
export const SCHEMA = {
  regions: { regionKey: 'INTEGER', name: 'VARCHAR', comment: 'VARCHAR' },
  nations: { nationKey: 'INTEGER', name: 'VARCHAR', regionKey: 'INTEGER', comment: 'VARCHAR' },
  suppliers: {
    supplierKey: 'INTEGER',
    name: 'VARCHAR',
    address: 'VARCHAR',
    nationKey: 'INTEGER',
    phone: 'VARCHAR',
    balance: 'DOUBLE',
    comment: 'VARCHAR',
  },
  customers: {
    customerKey: 'INTEGER',
    name: 'VARCHAR',
    address: 'VARCHAR',
    nationKey: 'INTEGER',
    phone: 'VARCHAR',
    balance: 'DOUBLE',
    segment: 'VARCHAR',
    comment: 'VARCHAR',
  },
  parts: {
    partKey: 'INTEGER',
    name: 'VARCHAR',
    maker: 'VARCHAR',
    brand: 'VARCHAR',
    type: 'VARCHAR',
    size: 'INTEGER',
    container: 'VARCHAR',
    retailPrice: 'DOUBLE',
    comment: 'VARCHAR',
  },
  supplies: { partKey: 'INTEGER', supplierKey: 'INTEGER', available: 'INTEGER', cost: 'DOUBLE', comment: 'VARCHAR' },
  orders: {
    orderKey: 'INTEGER',
    customerKey: 'INTEGER',
    status: 'VARCHAR',
    totalPrice: 'DOUBLE',
    orderDate: 'DATE',
    priority: 'VARCHAR',
    clerk: 'VARCHAR',
    shipPriority: 'INTEGER',
    comment: 'VARCHAR',
  },
  lines: {
    orderKey: 'INTEGER',
    partKey: 'INTEGER',
    supplierKey: 'INTEGER',
    lineNumber: 'INTEGER',
    quantity: 'INTEGER',
    price: 'DOUBLE',
    discount: 'DOUBLE',
    tax: 'DOUBLE',
    returnFlag: 'VARCHAR',
    status: 'VARCHAR',
    shipDate: 'DATE',
    commitDate: 'DATE',
    receiptDate: 'DATE',
    instruction: 'VARCHAR',
    shipMode: 'VARCHAR',
    comment: 'VARCHAR',
  },
} as const;

const KINDS = { INTEGER: 'number', DOUBLE: 'number', VARCHAR: 'string', DATE: 'date' } as const;

export type TableName = keyof typeof SCHEMA;
export const TABLE_NAMES = Object.keys(SCHEMA) as TableName[];

type ColumnsOf<Stored> = { [Name in keyof Stored]: (typeof KINDS)[Stored[Name] & keyof typeof KINDS] };
export type Row<Name extends TableName> = RowOfColumns<ColumnsOf<(typeof SCHEMA)[Name]>>;

/** The eight tables as arrays of plain objects. */
export type Data = { readonly [Name in TableName]: Row<Name>[] };

/** The eight tables as queries, wherever their rows are. */
export type Tables<M extends Mode> = { readonly [Name in TableName]: Query<Row<Name>, M> };

/** A table's columns, as Quern declares them. */
export function columnsOf(name: TableName): Columns {
  const stored: Record<string, keyof typeof KINDS> = SCHEMA[name];
  return Object.fromEntries(Object.entries(stored).map(([column, type]) => [column, KINDS[type]]));
}

export function tablesFrom<M extends Mode>(queryOf: (name: TableName) => Query<unknown, M>): Tables<M> {
  return Object.fromEntries(TABLE_NAMES.map((name) => [name, queryOf(name)])) as Tables<M>;
}

export function tablesOfArrays(data: Data): Tables<'sync'> {
  return tablesFrom((name) => from<object>(data[name]));
}

/** Loads the data into `quern/table`. */
export function tablesOfColumns(data: Data): Tables<'sync'> {
  return tablesFrom((name) => from<object>(table<object>(data[name])));
}

export function tablesOfDatabase(db: Database): Tables<'async'> {
  return tablesFrom((name) => db.table(name, columnsOf(name)));
}
