import type { SortKey } from '../../../planner/expr/expr.js';
import { unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { type OrderTerm, orderKeys, orderTerms, over, rowNumber } from '../steps/order-terms.js';
import { COUNT_ALL, SQL, type Sql, TRUE, windowed } from '../tree/sql.js';
import { all, asBoolean, holds, type Truth } from '../values/condition.js';
import { onlyWhen } from '../values/merge.js';
import { mapPieces, moveValue } from '../values/relocate.js';
import type { Value } from '../values/value.js';
import { aggregate, type Fold } from './fold.js';

/** The order in which the row that `minBy` or `maxBy` wants comes first. A missing key loses either way. */
export function bestFirst(
  spec: { readonly name: string; readonly keys: readonly SortKey[] },
  row: Value,
  statement: Statement,
): OrderTerm[] {
  return orderTerms(spec.keys, row, statement).map(({ by, descending }) => ({
    by,
    descending: descending !== (spec.name === 'maxBy'),
    missingFirst: false,
  }));
}

/** A value of the first or last row, in the order of `terms` and then in the fold's own. */
export function pickRow(
  end: 'first' | 'last',
  terms: readonly OrderTerm[],
  value: Value,
  guard: Truth,
  fold: Fold,
): Value {
  const { statement, window } = fold;
  if (window?.unit !== undefined) {
    if (window.unit === 'range' || terms.length > 0 || guard !== true) {
      throw unsupported('picking one row of a frame, other than first() or last() over rows,');
    }
    const atEnd = (sql: Sql): Sql => aggregate(`${end}_value`, sql, true, fold);
    return onlyWhen(window.mayBeEmpty ? holds(atEnd(TRUE)) : true, moveValue(value, atEnd), statement);
  }

  // One row of each group is marked. An aggregate over just that row gives its value, on every engine.
  const peers = [...fold.partition, ...(typeof guard === 'boolean' ? [] : [asBoolean(guard)])];
  const place = rowNumber(peers, orderKeys([...terms, ...fold.order], statement));
  const isPicked = all([guard, holds(SQL`${place} = ${end === 'first' ? 1 : windowed(COUNT_ALL, over(peers))}`)]);
  const picked = moveValue(
    mapPieces(value, (piece) => statement.typed(piece)),
    (sql, kind) => aggregate(kind === 'boolean' ? 'bool_or' : 'max', sql, isPicked, fold),
  );
  return onlyWhen(holds(aggregate('bool_or', TRUE, isPicked, fold)), picked, statement);
}
