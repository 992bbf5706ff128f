import type { Store } from './column.js';

// Not a WeakMap: under a CommonJS loader such as tsx's, the code that runs threads has a second copy of this module.
const STORE: unique symbol = Symbol.for('quern.store');

/** The columns of a table, or `undefined` for any other value. */
export function storeOf(value: unknown): Store | undefined {
  return (value as { readonly [STORE]?: Store } | null | undefined)?.[STORE];
}

export function attachStore(table: object, store: Store): void {
  Object.defineProperty(table, STORE, { value: store });
}
