// The stores that are handed part of a query. Each must give what an array of the same rows gives.
import { from, source } from 'quern';
import { table } from '../../src/table/table.js';

/** It takes every liberty that its answer allows: it leaves out columns, stops at the limit, and gives extra rows. */
function custom(answer, isAsync, columns?) {
  return (rows) => {
    function* scan({ conditions, columns: read, limit = Infinity }) {
      const passes = (row) => from([row]).where({ and: conditions }).options({ optimize: false }).count() === 1;
      const given = rows.filter((row, position) => passes(row) || (answer === 'inexact' && position % 2 === 0));
      for (const row of given.slice(0, limit)) {
        yield Object.fromEntries(Object.entries(row).filter(([name]) => read?.includes(name) ?? true));
      }
    }
    async function* scanLater(request) {
      yield* scan(request);
    }
    return source({ label: 'store', columns, accepts: () => answer, scan: isAsync ? scanLater : scan });
  };
}

/** Functions from rows to a query. `columns` are true of the rows. */
export function storesWith(columns) {
  const stores = { 'a table with indexes': (rows) => from(table(rows, { indexes: Object.keys(columns) })) };
  for (const answer of ['exact', 'inexact', false]) {
    const name = answer || 'refusing';
    stores[`a sync ${name} source`] = custom(answer, false);
    stores[`an async ${name} source with columns`] = custom(answer, true, columns);
  }
  return stores;
}
