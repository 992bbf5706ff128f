import type { Column, Store } from './column.js';

/** The same rows, with only the named columns. */
export function narrowedStore(store: Store, names: readonly string[] | undefined): Store {
  if (names === undefined) return store;
  const columns = store.columns.filter(({ name }) => names.includes(name));
  const { length, layouts } = store;
  if (layouts === undefined) return { length, columns };

  const newPlaces = new Map(columns.map((column, place) => [column, place]));
  const fields = layouts.fields.map((places) =>
    places.flatMap((place) => newPlaces.get(store.columns[place] as Column) ?? []),
  );
  return { length, columns, layouts: { codes: layouts.codes, fields } };
}
