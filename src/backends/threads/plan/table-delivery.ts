import { type Args, argument } from '../../../../planner/expr/param.js';
import type { NodeOf } from '../../../../planner/plan/node.js';
import type { Column, Store } from '../../../columns/column.js';
import { storeOf } from '../../../columns/store-of.js';

const SCAN_FIELDS = ['op', 'step', 'inputs', 'kind', 'source', 'shape', 'bounds', 'columns'];

/** Whether a source gives consecutive rows of a table, and has been asked for nothing else. */
export function isTableScan(source: NodeOf<'source'>): boolean {
  const isPlain = Object.entries(source).every(([name, value]) => value === undefined || SCAN_FIELDS.includes(name));
  return source.kind === 'store' && isPlain;
}

export function storeAt(source: NodeOf<'source'>, args: Args): Store {
  return storeOf(argument(source.source, args)) as Store;
}

export function isShared({ values }: Column): boolean {
  return ArrayBuffer.isView(values) && values.buffer instanceof SharedArrayBuffer;
}

/** The same rows, with only the named columns. */
export function narrowed(store: Store, names: readonly string[] | undefined): Store {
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
