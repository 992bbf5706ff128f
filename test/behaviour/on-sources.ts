// Moves a query from its arrays onto sources that take all that they are handed.

import { from, pure, source } from 'quern';
import { arePlainRows, withArraysReplaced } from './replace-arrays.js';

const isInstance = (value) =>
  Object(value) === value && ![Object, Array, Date].some((type) => Object.getPrototypeOf(value) === type.prototype);

/** It gives no row and no field beyond what it is asked for. */
function exactSource(rows) {
  const scan = ({ conditions, columns, limit = Infinity }) => {
    const isWanted = ([name]) => columns?.includes(name) ?? true;
    return from(rows)
      .where({ and: conditions })
      .limit(limit)
      .map((row) => Object.fromEntries(Object.entries(row).filter(isWanted)))
      .options({ optimize: false, compile: false });
  };
  return source({ label: 'rows', size: rows.length, accepts: () => 'exact', scan: pure(scan) });
}

/** Rows with value objects stay in their array: only there is a moved `where` sure not to refuse a row that is dropped. */
export function onSources(query) {
  const canMove = (rows) => arePlainRows(rows) && !rows.some((row) => Object.values(row).some(isInstance));
  return withArraysReplaced(query, (rows) => (canMove(rows) ? exactSource(rows) : undefined));
}
