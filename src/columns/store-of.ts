import type { Store } from './column.js';

// Kept apart from the tables, so that no program can reach a table's arrays and change them.
const stores = new WeakMap<object, Store>();

/** The columns of a table, or `undefined` for any other value. */
export function storeOf(value: unknown): Store | undefined {
  return stores.get(value as object);
}

export function attachStore(table: object, store: Store): void {
  stores.set(table, store);
}
