import type { Column } from '../values/columns.js';

/** One declared column of a table. */
export interface TableColumn {
  readonly table: { readonly label: string };
  readonly column: Column;
}

/** The name of each declared column's type in the database. */
export type StoredTypes = ReadonlyMap<Column, string>;
