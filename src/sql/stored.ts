import type { DeclaredColumn } from '../values/columns.js';
import type { Storage } from './dialects/storage.js';

/** One declared column of a table. */
export interface TableColumn {
  readonly table: { readonly label: string };
  readonly column: DeclaredColumn;
}

/** The name of each declared column's type in the database. */
export type StoredTypes = ReadonlyMap<DeclaredColumn, string>;

/** What a database has told of a table's declared columns, in their order. */
export interface TableTypes {
  readonly names: readonly string[];
  readonly storages: readonly (Storage | undefined)[];
  /** Equal for equal answers. */
  readonly key: string;
}
