// Moves a query from its arrays onto tables, so that cases written for arrays serve for tables too.

import { storeOf } from '../../src/columns/store-of.js';
import { table } from '../../src/table/table.js';
import { arePlainRows, withArraysReplaced } from './replace-arrays.js';

/** The options for an index on each column that can have one. */
export const ALL_INDEXES = {};

/** A table of these rows, if it gives the same ones and making it runs none of their code. */
export function tableIfHeld(rows, options?) {
  if (!arePlainRows(rows)) return undefined;
  if (options !== ALL_INDEXES) return table(rows, undefined, options);
  const typed = storeOf(table(rows)).columns.filter(({ kind }) => kind !== 'kept');
  return table(rows, undefined, { indexes: typed.map(({ name }) => name) });
}

export function onTables(query, options?) {
  return withArraysReplaced(query, (rows) => tableIfHeld(rows, options));
}
